/** Tells the programmer of something that is probably a mistake. */
export function warn(message: string): void {
  if (typeof process !== 'undefined' && typeof process.emitWarning === 'function') {
    process.emitWarning(message, 'BindwellWarning');
  } else {
    console.warn(message);
  }
}

/** Whether to look for what `warn` tells of. The browser build answers no in a bundle for production, which drops the search. */
export function givesWarnings(): boolean {
  return true;
}
