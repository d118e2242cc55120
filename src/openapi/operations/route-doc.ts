import type { JsonSchema } from '../../declarations/constraint.js';
import type { Endpoint } from '../../web/controllers/endpoints.js';
import { type RouteDoc, routeDocNames } from '../../web/route-options.js';
import type { Route } from '../../web/route.js';
import { bothSecurities } from './security.js';

/** All that is said of a route. */
export type MergedDoc = RouteDoc & { readonly parameters: readonly JsonSchema[] };

/** The later one wins, but for the responses, which add up. */
function overlaid(docs: readonly RouteDoc[]): RouteDoc {
  const given = docs.flatMap((doc) =>
    routeDocNames.filter((name) => doc[name] !== undefined).map((name) => [name, doc[name]]),
  );
  return { ...Object.fromEntries(given), responses: Object.assign({}, ...docs.map(({ responses }) => responses)) };
}

/** `BookController` is tagged `Book`. */
export const controllerTag = ({ controllerName }: Endpoint): string => controllerName.replace(/(?<=.)Controller$/, '');

/** What a route's binds say of it, with what its resolvers add. */
export function docOf(binds: readonly Route[], endpoint: Endpoint | undefined): MergedDoc {
  const own = overlaid(binds.map(({ options }) => options));
  const added = [...new Set(binds.flatMap(({ steps }) => steps.flatMap(({ resolver }) => resolver.doc ?? [])))];
  const ownTags = own.tags ?? (endpoint?.controllerName ? [controllerTag(endpoint)] : []);
  const tags = [...new Set([...ownTags, ...added.flatMap((doc) => doc.tags ?? [])])];
  const descriptions = [own, ...added].flatMap(({ description }) => description ?? []);
  // An empty list says that the route is open to all.
  const demands = own.security?.length === 0 ? [] : added.map(({ security }) => security);
  return {
    ...overlaid([...added, own]),
    description: descriptions.join('\n\n') || undefined,
    tags: tags.length > 0 ? tags : own.tags,
    security: demands.reduce(bothSecurities, own.security),
    parameters: added.flatMap(({ parameters }) => parameters ?? []),
  };
}
