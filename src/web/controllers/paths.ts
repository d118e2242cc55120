/** Joins the paths of a controller and a mapping, and spells Spring's `{id}` as `:id`. */
export const joinPaths = (...paths: string[]): string =>
  `/${paths.join('/')}`
    .replace(/\{(\w+)\}/g, ':$1')
    .replace(/\/+(?=[/{])/g, (slashes, at: number, path: string) =>
      /^\{[^/]/.test(path.slice(at + slashes.length)) ? '/' : '',
    )
    .replace(/(.)\/$/, '$1');

function segmentRank(segment: string): number {
  if (segment.includes('*')) return 2;
  return segment.includes(':') ? 1 : 0;
}

const rank = (path: string): string => path.split('/').map(segmentRank).join('');

/** Puts the more specific path first. As in Spring, `/users/me` is tried before `/users/:id`. */
export const bySpecificity = (a: { readonly path: string }, b: { readonly path: string }): number =>
  rank(a.path).localeCompare(rank(b.path));
