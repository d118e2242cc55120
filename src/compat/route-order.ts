// Mappings were released with another order than Spring's: the first fixed segment from the left won, and a tie went
// to the mapping that was declared first. Two results of that order are kept, since programs rely on them:
// - in the routers' own syntax, `/users/:id` is tried before `/:name/followers`;
// - `/{name}.{ext}` is tried before a `/{id}` that is declared after it, and that in Spring would take all its requests.

const isOpenEnded = (path: string): boolean => /[*?]|\{\W/.test(path);
const isBareVariable = (segment: string): boolean => /^(?::\w+|\{\w+\})$/.test(segment);

/** 0 for a fixed segment, 1 for one with a variable, and 2 for one with a wildcard. */
const kindOf = (segment: string): number => (segment.includes('*') ? 2 : Number(/[:{]/.test(segment)));

/** Whether `path` has to be tried before `other`, although Spring's order puts it later. */
function keepsPrecedence(path: string, other: string, isDeclaredFirst: boolean): boolean {
  const both = `${path} ${other}`;
  const [own, others] = [path.split('/'), other.split('/')];
  if (own.length !== others.length && !isOpenEnded(both)) return false;
  const pairs = own.slice(0, others.length).map((segment, index) => [segment, others[index]!] as const);
  if (pairs.some(([a, b]) => a !== b && kindOf(a) + kindOf(b) === 0)) return false;
  const first = pairs.find(([a, b]) => kindOf(a) !== kindOf(b));
  if (!first)
    return isDeclaredFirst && !both.includes('*') && pairs.some(([a, b]) => !isBareVariable(a) && isBareVariable(b));
  const isRoutersSyntax = /[:*]\w/.test(both) && !/\{[\p{ID_Continue}*$]|\*\*/u.test(both);
  return isRoutersSyntax && kindOf(first[0]) < kindOf(first[1]);
}

/** Takes routes in Spring's order, and moves forward each that has always been tried before one that it overlaps. */
export function inReleasedOrder<T>(sorted: readonly T[], declared: readonly T[], pathOf: (route: T) => string): T[] {
  const places = new Map(declared.map((route, index) => [route, index]));
  const ordered: T[] = [];
  for (const route of sorted) {
    const index = ordered.findIndex((other) =>
      keepsPrecedence(pathOf(route), pathOf(other), places.get(route)! < places.get(other)!),
    );
    ordered.splice(index === -1 ? ordered.length : index, 0, route);
  }
  return ordered;
}
