import { DeclarationError } from '../core/declaration-error.js';
import { warn } from '../core/warnings.js';
import { plannedIn } from '../web/planned-middleware.js';
import type { Route } from '../web/route.js';

/** One method and path, with every `bind` that a request to it passes. */
export interface ListedRoute {
  /** In lower case; absent for a route that takes every method. */
  readonly method: string | undefined;
  /** As the router spells it. */
  readonly path: string;
  readonly binds: readonly Route[];
  readonly status: number | undefined;
}

/** What is read of the layers of Express's and `@koa/router`'s routers, which have no public listing. */
interface Layer {
  readonly handle?: object;
  readonly method?: string;
  readonly route?: { readonly path: unknown; readonly stack: readonly Layer[] };
  readonly slash?: boolean;
  readonly regexp?: { readonly fast_slash?: boolean };
  readonly path?: unknown;
  readonly methods?: readonly string[];
  readonly stack?: readonly object[];
  match(path: string): boolean;
}

interface Host {
  readonly stack?: readonly Layer[];
  readonly _router?: Host;
  readonly router?: Host;
  readonly middleware?: unknown;
  readonly lazyrouter?: unknown;
}

const bindsIn = (handlers: readonly (object | undefined)[]): Route[] =>
  handlers.flatMap((handler) => plannedIn(handler)?.route ?? []);

/** Express 4 makes its router with the first route, and throws if `router` is read. */
const layersOf = (host: Host): readonly Layer[] | undefined =>
  host.lazyrouter ? (host._router?.stack ?? []) : (host.stack ?? host.router?.stack);

/** The binds that a request passes on its way to a path. */
type Before = (path: string) => Route[];

/** The routers that are listed by their own prefixes, each with the binds before it once its parent has been walked. */
export type Listed = Map<unknown, Before | undefined>;

/** `all` registers a handler for each of some thirty methods. */
const isEveryMethod = (count: number): boolean => count === 0 || count > 20;

/** `outer` takes a path within this router. */
function listLayers(layers: readonly Layer[], prefix: string, listed: Listed, outer: Before): ListedRoute[] {
  const found: ListedRoute[] = [];
  const mounted: Layer[] = [];
  const beforeNow = (): Before => {
    const earlier = [...mounted];
    return (path) => [
      ...outer(path),
      ...bindsIn(earlier.filter((layer) => layer.match(path)).flatMap((layer) => layer.stack ?? layer.handle)),
    ];
  };
  function add(paths: unknown, method: string | undefined, handlers: readonly (object | undefined)[]): void {
    const status = handlers.map((handler) => plannedIn(handler)?.endpoint?.status).find(Boolean);
    for (const path of [paths].flat().filter((one) => typeof one === 'string')) {
      const shared = found
        .filter((route) => route.path === path && route.method === undefined)
        .flatMap(({ binds }) => binds);
      found.push({
        method,
        path,
        status,
        binds: [...new Set([...beforeNow()(path), ...shared, ...bindsIn(handlers)])],
      });
    }
  }
  for (const layer of layers) {
    const nested = layer.handle && layersOf(layer.handle);
    if (layer.route) {
      const { path, stack } = layer.route;
      const methods = new Set(stack.flatMap(({ method }) => method ?? []));
      for (const method of isEveryMethod(methods.size) ? [undefined] : methods) {
        add(
          path,
          method,
          stack.filter((one) => [undefined, method ?? 'get'].includes(one.method)).map(({ handle }) => handle),
        );
      }
    } else if (layer.methods?.length) {
      const methods = isEveryMethod(layer.methods.length)
        ? [undefined]
        : layer.methods.filter((one) => one !== 'HEAD' || !layer.methods!.includes('GET'));
      for (const method of methods) add(layer.path, method?.toLowerCase(), layer.stack!);
    } else if (!nested) {
      mounted.push(layer);
    } else if (listed.has(layer.handle)) {
      const before = beforeNow();
      listed.set(layer.handle, (fullPath) => before(fullPath.slice(prefix.length)));
    } else {
      const inside = listLayers(nested, prefix, listed, beforeNow());
      const first = inside.find(({ binds }) => binds.length > 0);
      if (layer.slash || layer.regexp?.fast_slash) found.push(...inside);
      else if (first)
        warn(`openApi leaves out the router with ${first.path}: Express does not keep its prefix. List it in routers.`);
    }
  }
  // A route for every method is only middleware where the path has routes for single ones.
  return found.filter(({ method, path }) => method || !found.some((other) => other.method && other.path === path));
}

function listKoaApp(middleware: readonly object[], prefix: string, listed: Listed): ListedRoute[] {
  return middleware.flatMap((handler, index): ListedRoute[] => {
    const earlier = bindsIn(middleware.slice(0, index));
    const endpoint = plannedIn(handler)?.endpoint;
    if (endpoint) return [{ ...endpoint, binds: [...earlier, endpoint.route] }];
    const { router } = handler as Host;
    if (router?.stack && !listed.has(router)) return listLayers(router.stack, prefix, listed, () => earlier);
    if (router) listed.set(router, () => earlier);
    return [];
  });
}

/** The routes that have a `bind`, of an app or a router of either host. `prefix` has no slash at its end. */
export function listRoutes(host: Host, prefix: string, listed: Listed): ListedRoute[] {
  const layers = layersOf(host);
  const outer: Before = (path) => listed.get(host)?.(prefix + path) ?? [];
  const found = layers
    ? listLayers(layers, prefix, listed, outer)
    : Array.isArray(host.middleware) && listKoaApp(host.middleware, prefix, listed);
  if (!found)
    throw new DeclarationError("openApi takes apps and routers by their prefixes: routers: { '/api': router }.");
  return found.filter(({ binds }) => binds.length > 0);
}
