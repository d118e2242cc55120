/** A mistake in the program's declarations. Its message says where it is and what to do. */
export class DeclarationError extends Error {
  override name = 'DeclarationError';
}

/** Runs `plan`, and says where the mistake is if it finds one. */
export function withLocation<T>(where: string, plan: () => T): T {
  try {
    return plan();
  } catch (cause) {
    if (cause instanceof DeclarationError) throw cause;
    throw new DeclarationError(`${where}: ${(cause as Error).message}`, { cause });
  }
}

/** Throws for an option that is not known, since a misspelt one would do nothing. */
export function refuseUnknownOptions(where: string, options: object, known: readonly string[]): void {
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    throw new DeclarationError(`${where} has no option ${JSON.stringify(unknown)}. It takes ${known.join(', ')}.`);
  }
}
