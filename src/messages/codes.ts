/** A path and the same path with its indexes and keys taken out one by one, from the right. */
function spellings(path: string): string[] {
  const all = [path];
  let plain = path;
  for (let open = plain.lastIndexOf('['); open !== -1; open = plain.lastIndexOf('[', open - 1)) {
    const close = plain.indexOf(']', open);
    if (close !== -1) all.push((plain = plain.slice(0, open) + plain.slice(close + 1)));
    // A key may be full of brackets, and each would add a copy of the path.
    if (open === 0 || all.length > 64) break;
  }
  return all;
}

/** Spring's message codes, the most specific first: `Min.user.age`, `Min.age`, `Min.Int`, `Min`. */
export function messageCodes(
  code: string,
  objectName: string,
  fullPath: string,
  typeName: string | undefined,
): string[] {
  // The elements of a list that is the whole argument have the codes that each would have alone.
  const path = fullPath.replace(/^(?:\[\d*\])+\.?/, '');
  if (path === '') return [`${code}.${objectName}`, ...(typeName === undefined ? [] : [`${code}.${typeName}`]), code];
  const paths = spellings(path);
  const dot = path.lastIndexOf('.');
  const endings = [
    ...paths.map((one) => `${objectName}.${one}`),
    ...paths,
    ...(dot === -1 ? [] : spellings(path.slice(dot + 1))),
    ...(typeName === undefined ? [] : [typeName]),
  ];
  return [...new Set(endings.map((ending) => `${code}.${ending}`)), code];
}
