import { type Planned, plannedIn } from '../../web/planned-middleware.js';
import type { Unwrapper } from '../../compat/wrappers.js';

/** Middleware of bindwell's that is on no route. */
export interface MiddlewareNode {
  readonly kind: 'middleware';
  readonly planned: readonly Planned[];
  /** Whether it catches the errors of the routes before it, as on Express, or of those after it, as on Koa. */
  readonly catches: 'earlier' | 'later';
  matches(path: string): boolean;
}

/** One method and path. */
export interface RouteNode {
  readonly kind: 'route';
  /** In lower case; absent for a route that takes every method. */
  readonly method: string | undefined;
  readonly path: string | RegExp;
  /** The names of the path's variables, where the router lists them. */
  readonly variables?: readonly string[] | undefined;
  readonly planned: readonly Planned[];
}

/** An app or a router. */
export interface RouterNode {
  readonly kind: 'router';
  /** Its array of layers, which stays the same when a library wraps or copies the router. */
  readonly identity: object;
  /** Absent where the host does not keep it. */
  readonly prefix: string | undefined;
  readonly nodes: readonly RouteTreeNode[];
}

/** What either host's apps and routers are made of, in the order in which a request meets them. */
export type RouteTreeNode = MiddlewareNode | RouteNode | RouterNode;

interface Variable {
  readonly name: string | number;
}

/** What is read of the layers of Express's and `@koa/router`'s routers, which have no public listing. */
export interface RouterLayer {
  readonly name?: string;
  readonly handle?: object;
  readonly method?: string;
  readonly route?: { readonly path: unknown; readonly stack: readonly RouterLayer[] };
  readonly slash?: boolean;
  readonly regexp?: { readonly fast_slash?: boolean };
  readonly path?: unknown;
  readonly keys?: readonly Variable[];
  readonly paramNames?: readonly Variable[];
  readonly methods?: readonly string[];
  readonly stack?: readonly object[];
  match(path: string): boolean;
}

/** What is read of an app or a router of either host. */
export interface Host {
  readonly stack?: readonly RouterLayer[];
  readonly _router?: Host;
  readonly router?: Host;
  readonly middleware?: unknown;
  readonly lazyrouter?: unknown;
}

/** Express 4 makes its router with the first route, and throws if `router` is read. */
export const layersOf = (host: Host): readonly RouterLayer[] | undefined =>
  host.lazyrouter ? (host._router?.stack ?? []) : (host.stack ?? host.router?.stack);

/** `all` registers a handler for each of some thirty methods. */
const isEveryMethod = (count: number): boolean => count === 0 || count > 20;

/** Express 5 has no `regexp`, and fills `keys` only when a request matches. */
const variablesOf = ({ regexp, keys, paramNames }: RouterLayer): string[] | undefined =>
  (paramNames ?? (regexp && keys))?.map(({ name }) => String(name));

const routesAt = (
  paths: unknown,
  method: string | undefined,
  planned: readonly Planned[],
  variables?: readonly string[],
): RouteNode[] =>
  ([paths].flat(Infinity) as (string | RegExp)[]).map((path) => ({ kind: 'route', method, path, variables, planned }));

/** Reads the apps and routers of either host as one kind of tree. */
export class RouteTreeReader {
  constructor(private readonly unwrapper: Unwrapper) {}

  /** The tree of an app or a router, or `undefined` for anything else. */
  read(host: Host, prefix?: string): RouterNode | undefined {
    const layers = layersOf(host);
    if (Array.isArray(layers))
      return { kind: 'router', identity: layers, prefix, nodes: layers.flatMap((layer) => this.layer(layer)) };
    return Array.isArray(host.middleware) ? this.koaStack(host.middleware, prefix) : undefined;
  }

  private plannedIn(stack: readonly object[]): Planned[] {
    return this.unwrapper.flatten(stack).flatMap((middleware) => {
      const planned = plannedIn(middleware);
      // Middleware that has both encloses all of its endpoint's stack.
      const enclosed = planned?.route && planned.endpoint ? this.plannedIn(planned.endpoint.middleware) : [];
      return planned ? [...enclosed, planned] : [];
    });
  }

  private layer(layer: RouterLayer): RouteTreeNode[] {
    if (layer.route) return this.expressRoutes(layer.route, variablesOf(layer));
    if (layer.methods?.length) return this.koaRoutes(layer, layer.methods);
    const stack = layer.stack ?? [layer.handle!];
    const isAtRoot = layer.slash || layer.regexp?.fast_slash;
    const routers = this.unwrapper.flatten(stack).flatMap((one) => this.read(one, isAtRoot ? '' : undefined) ?? []);
    const catches = layer.stack ? 'later' : 'earlier';
    return [
      { kind: 'middleware', planned: this.plannedIn(stack), catches, matches: (path) => layer.match(path) },
      ...routers,
    ];
  }

  private expressRoutes(
    { path, stack }: NonNullable<RouterLayer['route']>,
    variables?: readonly string[],
  ): RouteNode[] {
    const methods = new Set(stack.flatMap(({ method }) => method ?? []));
    return (isEveryMethod(methods.size) ? [undefined] : [...methods]).flatMap((method) => {
      const passed = stack.filter((layer) => [undefined, method ?? 'get'].includes(layer.method));
      return routesAt(path, method, this.plannedIn(passed.map(({ handle }) => handle!)), variables);
    });
  }

  private koaRoutes(layer: RouterLayer, methods: readonly string[]): RouteNode[] {
    const [{ path, stack }, variables] = [layer, variablesOf(layer)];
    const planned = this.plannedIn(stack!);
    if (isEveryMethod(methods.length)) return routesAt(path, undefined, planned, variables);
    return methods
      .filter((method) => method !== 'HEAD' || !methods.includes('GET'))
      .flatMap((method) => routesAt(path, method.toLowerCase(), planned, variables));
  }

  private koaStack(stack: readonly object[], prefix: string | undefined): RouterNode {
    return { kind: 'router', identity: stack, prefix, nodes: stack.flatMap((one) => this.koaMiddleware(one)) };
  }

  private koaMiddleware(middleware: object): RouteTreeNode[] {
    const planned = plannedIn(middleware);
    if (planned?.endpoint) {
      const { method, path, route, middleware: before } = planned.endpoint;
      return routesAt(path, method, [...this.plannedIn(before), { route }, planned]);
    }
    if (planned) return [{ kind: 'middleware', planned: [planned], catches: 'later', matches: () => true }];
    const wrapped = this.unwrapper.open(middleware);
    const router = wrapped
      ? this.koaStack(wrapped.inside, wrapped.prefix?.replace(/\/$/, '') ?? '')
      : this.read((middleware as Host).router ?? {}, '');
    return router ? [router] : [];
  }
}
