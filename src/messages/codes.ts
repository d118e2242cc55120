/** A path and the same path with its indexes and keys taken out one by one, from the right. */
function spellings(path: string): string[] {
  const all = [path];
  let plain = path;
  for (let open = plain.lastIndexOf('['); open !== -1; open = plain.lastIndexOf('[', open - 1)) {
    const close = plain.indexOf(']', open);
    if (close !== -1) all.push((plain = plain.slice(0, open) + plain.slice(close + 1)));
    if (open === 0) break;
  }
  return all;
}

// The elements of a list that is the whole argument have the keys that each would have alone.
const withoutRootIndexes = (path: string): string => path.replace(/^(?:\[\d*\])+\.?/, '');

/** The keys under which a bundle may have a field's label, the most specific first: `user.firstName`, `firstName`. */
export function labelKeys(objectName: string, fullPath: string): string[] {
  const path = withoutRootIndexes(fullPath);
  if (path === '') return [objectName];
  const paths = spellings(path);
  const dot = path.lastIndexOf('.');
  return [
    ...paths.map((one) => `${objectName}.${one}`),
    ...paths,
    ...(dot === -1 ? [] : spellings(path.slice(dot + 1))),
  ];
}

/** Spring's message codes, the most specific first: `Min.user.age`, `Min.age`, `Min.Int`, `Min`. */
export function messageCodes(code: string, keys: readonly string[], typeName: string | undefined): string[] {
  const endings = typeName === undefined ? keys : [...keys, typeName];
  return [...new Set(endings.map((ending) => `${code}.${ending}`)), code];
}
