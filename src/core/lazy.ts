/** Makes something when it is first asked for, and only then. */
export function lazy<T>(make: () => T): () => T {
  let made: T;
  let isMade = false;
  return () => {
    if (!isMade) made = make();
    isMade = true;
    return made;
  };
}
