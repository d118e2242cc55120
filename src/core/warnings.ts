/** Tells the programmer of something that is probably a mistake. */
export function warn(message: string): void {
  if (typeof process !== 'undefined' && typeof process.emitWarning === 'function') {
    process.emitWarning(message, 'BindwellWarning');
  } else {
    console.warn(message);
  }
}
