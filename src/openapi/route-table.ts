import { DeclarationError } from '../core/declaration-error.js';
import { warn } from '../core/warnings.js';
import type { Endpoint } from '../web/controllers/endpoints.js';
import type { Planned } from '../web/planned-middleware.js';
import type { Route } from '../web/route.js';
import { type RouteNode, type RouteTreeNode, RouteTreeReader, type RouterNode } from '../interop/routers/route-tree.js';
import { joinTemplates, pathTemplates } from './path-templates.js';
import { Unwrapper } from '../compat/wrappers.js';

/** One method and path, with what of bindwell's a request to it passes. */
export interface ListedRoute {
  /** In lower case; absent for a route that takes every method. */
  readonly method: string | undefined;
  /** With its prefix, as OpenAPI spells it. */
  readonly template: string;
  readonly binds: readonly Route[];
  readonly endpoint: Endpoint | undefined;
  /** The `problems()` that gets its errors. */
  readonly problems: Planned['problems'];
}

/** The middleware around a whole path: the binds in the order that they run, and `problems()` with the nearest last. */
type Surroundings = (path: string) => Planned[];

/** What a node does for a request that passes it on the way to another. `path` is within the node's router. */
function passedIn(node: RouteTreeNode, path: string): Planned[] {
  if (node.kind === 'middleware') return matching(node, path).filter(({ route }) => route || node.catches === 'later');
  if (node.kind === 'route') return node.method === undefined && node.path === path ? [...node.planned] : [];
  const { prefix } = node;
  if (prefix === undefined || !`${path}/`.startsWith(`${prefix}/`)) return [];
  return node.nodes
    .filter(({ kind }) => kind !== 'route')
    .flatMap((inner) => passedIn(inner, path.slice(prefix.length)));
}

const matching = (node: RouteTreeNode, path: string): Planned[] =>
  node.kind === 'middleware' && node.planned.length > 0 && node.matches(path || '/') ? [...node.planned] : [];

/** What the other nodes of a router do for a request to the one at `index`. */
function around(nodes: readonly RouteTreeNode[], index: number, path: string): Planned[] {
  const catching = nodes.slice(index + 1).filter((node) => node.kind === 'middleware' && node.catches === 'earlier');
  return [
    ...nodes.slice(0, index).flatMap((node) => passedIn(node, path)),
    ...catching.flatMap((node) => matching(node, path).filter(({ problems }) => problems)).toReversed(),
  ];
}

/** A mapping knows its own template, and what a router has put before that is in the router's syntax. */
function templatesOf({ path, variables }: RouteNode, endpoint: Endpoint | undefined): string[] {
  if (typeof path !== 'string') return [];
  const template = endpoint && path.endsWith(endpoint.path) ? endpoint.pattern.template : undefined;
  if (template === undefined) return pathTemplates(path, variables);
  return pathTemplates(path.slice(0, -endpoint!.path.length), variables).map((start) => joinTemplates(start, template));
}

function listed(node: RouteNode, prefix: string, surroundings: Surroundings): ListedRoute[] {
  const { method, path, planned: own } = node;
  if (own.some(({ isRefusal }) => isRefusal)) return [];
  const endpoint = own.find((one) => one.endpoint)?.endpoint;
  const templates = templatesOf(node, endpoint).toReversed();
  if (templates.length === 0 && own.some(({ route }) => route)) {
    warn(
      `openApi leaves out the route ${prefix}${path}, since OpenAPI has no regular expression for a path. Write the path with variables, as in /files/:name.`,
    );
  }
  const planned = [...surroundings(prefix + String(path)), ...own];
  const route = {
    method,
    binds: [...new Set(planned.flatMap((one) => one.route ?? []))],
    endpoint,
    problems: planned.findLast(({ problems }) => problems)?.problems,
  };
  return pathTemplates(prefix)
    .toReversed()
    .flatMap((start) => templates.map((end) => ({ ...route, template: joinTemplates(start, end) })));
}

/** A route for every method is only middleware where the path has routes for single ones. */
const isShared = ({ method, path }: RouteNode, nodes: readonly RouteTreeNode[]): boolean =>
  method === undefined && nodes.some((other) => other.kind === 'route' && other.method && other.path === path);

const contains = ({ nodes }: RouterNode, identity: object): boolean =>
  nodes.some((node) => node.kind === 'router' && (node.identity === identity || contains(node, identity)));

class RouteTable {
  /** The routers that are listed by their own prefixes, each with its surroundings once its parent has been walked. */
  private readonly listed = new Map<object, Surroundings | undefined>();

  private leftOut = 0;

  constructor(roots: readonly RouterNode[]) {
    for (const { identity } of roots) this.listed.set(identity, undefined);
  }

  /** The routes of a listed router that have a bind. It warns if there are none. */
  routesOf(root: RouterNode): ListedRoute[] {
    const outer = this.listed.get(root.identity) ?? (() => []);
    const { leftOut } = this;
    const routes = this.walk(root, root.prefix!, outer);
    // A router that was left out has had a warning that says more.
    if (this.leftOut > leftOut) return routes;
    if (routes.length === 0 && ![...this.listed.keys()].some((other) => contains(root, other))) {
      warn(
        `openApi found no route with a bind in the app or router at "${root.prefix || '/'}". Call it once the routes are mounted, and list any router that is wrapped in other middleware.`,
      );
    }
    return routes;
  }

  private walk({ nodes }: RouterNode, prefix: string, outer: Surroundings): ListedRoute[] {
    const routes = nodes.flatMap((node, index) => {
      const surroundings: Surroundings = (path) => [...outer(path), ...around(nodes, index, path.slice(prefix.length))];
      if (node.kind === 'router') return this.enter(node, prefix, surroundings);
      return node.kind === 'route' && !isShared(node, nodes) ? listed(node, prefix, surroundings) : [];
    });
    return routes.filter(({ binds }) => binds.length > 0);
  }

  private enter(router: RouterNode, prefix: string, surroundings: Surroundings): ListedRoute[] {
    if (this.listed.has(router.identity)) {
      this.listed.set(router.identity, surroundings);
      return [];
    }
    const routes = this.walk(router, prefix + (router.prefix ?? ''), surroundings);
    if (router.prefix !== undefined || routes.length === 0) return routes;
    this.leftOut++;
    const path = routes[0]!.template;
    warn(`openApi leaves out the router with ${path}: Express does not keep its prefix. List it in routers.`);
    return [];
  }
}

const normalized = (prefix: string): string =>
  `/${prefix.replace(/\{(\w+)\}/g, ':$1')}`.replace(/^\/+/, '/').replace(/\/$/, '');

/** The routes that have a `bind`, in apps and routers of either host, by the prefixes that those are mounted at. */
export function listRoutes(routers: Readonly<Record<string, object | readonly object[]>>): ListedRoute[] {
  const reader = new RouteTreeReader(new Unwrapper());
  const roots = Object.entries(routers).flatMap(([prefix, hosts]) =>
    [hosts].flat().map((host) => {
      const root = host && reader.read(host, normalized(prefix));
      if (root) return root;
      throw new DeclarationError("openApi takes apps and routers by their prefixes: routers: { '/api': router }.");
    }),
  );
  const table = new RouteTable(roots);
  // Parents first, so that the routers inside them know the binds that come before them.
  const depthOf = (root: RouterNode): number => roots.filter((other) => contains(other, root.identity)).length;
  return roots
    .toSorted((a, b) => a.prefix!.length - b.prefix!.length || depthOf(a) - depthOf(b))
    .flatMap((root) => table.routesOf(root));
}
