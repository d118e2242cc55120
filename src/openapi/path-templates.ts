/** `{/:id}` in Express 5 and Koa; `/:id?` and `/:id*` in Express 4. */
const OPTIONAL = /(?<!\\)\{([^{}]*)\}|([/.]:\w+)(?:\([^)]*\))?[?*]/;
const TOKEN = /\\(.)|([:*])(?:"([^"]*)"|([$\p{ID_Continue}]+))(?:\([^)]*\))?\+?|\*|\(\.\*\)|([(?+[])/gu;
const VARIABLE = /\{([^{}]+)\}/g;

const tidied = (path: string): string => path.replace(/\/{2,}/g, '/').replace(/(.)\/$/, '$1') || '/';

/** A path with no optional part as a template, unless it is a regular expression in a string, as Express 4 allows. */
function templateOf(path: string, listed: readonly string[] | undefined): string[] {
  let [unnamed, isPattern] = [0, false];
  function token(
    all: string,
    escaped?: string,
    sign?: string,
    quoted?: string,
    name = quoted,
    operator?: string,
  ): string {
    isPattern ||= operator !== undefined;
    if (escaped ?? operator) return escaped ?? all;
    if (name !== undefined && (!listed || listed.includes(name))) return `{${name}}`;
    // Older routers end a name at the first character that is not ASCII, and give `*` a number.
    if (sign !== ':') return `{${unnamed++}}${name ?? ''}`;
    return /^\w/.test(name!) ? name!.replace(/^\w+/, '{$&}') : all;
  }
  const template = path.replace(TOKEN, token);
  return isPattern ? [] : [tidied(template)];
}

/**
 * The OpenAPI templates that a router's path stands for: two for each optional part, the longest last. `listed` has the
 * names of the variables, if the router tells them.
 */
export function pathTemplates(path: string, listed?: readonly string[]): string[] {
  const optional = OPTIONAL.exec(path);
  if (!optional) return templateOf(path, listed);
  const spliced = (middle: string): string =>
    path.slice(0, optional.index) + middle + path.slice(optional.index + optional[0].length);
  return ['', optional[1] ?? optional[2]!].flatMap((middle) => pathTemplates(spliced(middle), listed));
}

/** The names of a template's variables, in order. */
export const variablesIn = (template: string): string[] => [...template.matchAll(VARIABLE)].map(([, name]) => name!);

/** A template without the names of its variables. */
export const shapeOf = (template: string): string => template.replace(VARIABLE, '{}');

/** A prefix and a path as one template. Where a name comes twice the router keeps the last, so the others are numbered. */
export function joinTemplates(prefix: string, path: string): string {
  const template = tidied(prefix + path);
  const later = variablesIn(template);
  return template.replace(VARIABLE, (variable, name: string) => {
    later.shift();
    return later.includes(name) ? `{${name}_${later.length}}` : variable;
  });
}
