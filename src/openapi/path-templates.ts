/** `{/:id}` in Express 5 and Koa; `/:id?` and `/:id*` in Express 4. */
const OPTIONAL = /(?<!\\)\{([^{}]*)\}|([/.]:\w+)(?:\([^)]*\))?[?*]/;
const TOKEN = /\\(.)|[:*](?:"([^"]*)"|(\w+))(?:\([^)]*\))?\+?|\*/g;

/** The OpenAPI templates that a router's path stands for: two for each optional part, the longest last. */
export function pathTemplates(path: string): string[] {
  const optional = OPTIONAL.exec(path);
  if (optional) {
    const spliced = (middle: string): string =>
      path.slice(0, optional.index) + middle + path.slice(optional.index + optional[0].length);
    return [...pathTemplates(spliced('')), ...pathTemplates(spliced(optional[1] ?? optional[2]!))];
  }
  const template = path.replace(
    TOKEN,
    (_, escaped?: string, quoted?: string, name?: string) => escaped ?? `{${quoted ?? name ?? 0}}`,
  );
  return [template.replace(/\/{2,}/g, '/').replace(/(.)\/$/, '$1') || '/'];
}
