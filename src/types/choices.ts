import { plainDigits } from './numbers/number-text.js';

/** Finds a choice by its exact spelling, else in any letter case if only one fits. */
export function choiceFinder<T>(spellings: readonly (readonly [unknown, T])[]): (sent: unknown) => T | undefined {
  const exact = new Map(spellings);
  const loose = new Map<string, T | undefined>();
  for (const [spelling, choice] of spellings) {
    const key = typeof spelling === 'string' ? spelling.toLowerCase() : undefined;
    if (key !== undefined) loose.set(key, loose.has(key) && loose.get(key) !== choice ? undefined : choice);
  }
  return (sent) =>
    exact.get(sent) ??
    (typeof sent === 'string' ? (exact.get(sent.trim()) ?? loose.get(plainDigits(sent).toLowerCase())) : undefined);
}
