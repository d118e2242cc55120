// Paths in the routers' own syntax, such as `/users/:id`, were released with another order than Spring's: the first
// fixed segment from the left wins. So `/users/:id` is tried before `/:name/followers`. Programs rely on that.

const isOpenEnded = (path: string): boolean => /[*?{]/.test(path);
const kindOf = (segment: string): number => (segment.includes('*') ? 2 : Number(/[:{]/.test(segment)));

/** Whether `path` has to be tried before `other`, although Spring's order puts it later. */
function keepsPrecedence(path: string, other: string): boolean {
  const both = `${path} ${other}`;
  if (!/[:*]\w/.test(both) || /\{[\p{ID_Continue}*$]|\*\*/u.test(both)) return false;
  const [own, others] = [path.split('/'), other.split('/')];
  if (own.length !== others.length && !isOpenEnded(both)) return false;
  const pairs = own.slice(0, others.length).map((segment, index) => [segment, others[index]!] as const);
  if (pairs.some(([a, b]) => a !== b && kindOf(a) + kindOf(b) === 0)) return false;
  const first = pairs.find(([a, b]) => kindOf(a) !== kindOf(b));
  return first !== undefined && kindOf(first[0]) < kindOf(first[1]);
}

/** Takes routes in Spring's order, and moves forward each that has always been tried before one that it overlaps. */
export function inReleasedOrder<T>(routes: readonly T[], pathOf: (route: T) => string): T[] {
  const ordered: T[] = [];
  for (const route of routes) {
    const index = ordered.findIndex((other) => keepsPrecedence(pathOf(route), pathOf(other)));
    ordered.splice(index === -1 ? ordered.length : index, 0, route);
  }
  return ordered;
}
