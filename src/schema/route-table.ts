import { DeclarationError, warn } from '../model/mistakes.js';
import { endpoints } from '../web/controllers.js';
import { type Route, routes } from '../web/route.js';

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
  handlers.flatMap((handler) => routes.get(handler!) ?? []);

/** Express 4 makes its router with the first route, and throws if `router` is read. */
const layersOf = (host: Host): readonly Layer[] | undefined =>
  host.lazyrouter ? (host._router?.stack ?? []) : (host.stack ?? host.router?.stack);

function listLayers(
  layers: readonly Layer[],
  listed: ReadonlySet<unknown>,
  outer: (path: string) => Route[],
): ListedRoute[] {
  const found: ListedRoute[] = [];
  const mounted: Layer[] = [];
  const before = (path: string): Route[] => [
    ...outer(path),
    ...bindsIn(mounted.filter((layer) => layer.match(path)).flatMap((layer) => layer.stack ?? layer.handle)),
  ];
  function add(paths: unknown, method: string | undefined, handlers: readonly (object | undefined)[]): void {
    const status = handlers.map((handler) => endpoints.get(handler!)?.status).find(Boolean);
    for (const path of [paths].flat().filter((one) => typeof one === 'string')) {
      found.push({ method, path, status, binds: [...before(path), ...bindsIn(handlers)] });
    }
  }
  for (const layer of layers) {
    const nested = layer.handle && layersOf(layer.handle);
    if (layer.route) {
      const { path, stack } = layer.route;
      const methods = new Set(stack.flatMap(({ method }) => method ?? []));
      for (const method of methods.size === 0 || methods.size > 20 ? [undefined] : methods) {
        add(
          path,
          method,
          stack.filter((one) => [undefined, method ?? 'get'].includes(one.method)).map(({ handle }) => handle),
        );
      }
    } else if (layer.methods?.length) {
      const methods =
        layer.methods.length > 20
          ? [undefined]
          : layer.methods.filter((one) => one !== 'HEAD' || !layer.methods!.includes('GET'));
      for (const method of methods) add(layer.path, method?.toLowerCase(), layer.stack!);
    } else if (!nested) {
      mounted.push(layer);
    } else if (!listed.has(layer.handle)) {
      const inside = listLayers(nested, listed, before);
      const first = inside.find(({ binds }) => binds.length > 0);
      if (layer.slash || layer.regexp?.fast_slash) found.push(...inside);
      else if (first)
        warn(`openApi leaves out the router with ${first.path}: Express does not keep its prefix. List it in routers.`);
    }
  }
  return found;
}

function listKoaApp(middleware: readonly object[], listed: ReadonlySet<unknown>): ListedRoute[] {
  return middleware.flatMap((handler, index): ListedRoute[] => {
    const earlier = bindsIn(middleware.slice(0, index));
    const endpoint = endpoints.get(handler);
    if (endpoint) return [{ ...endpoint, binds: [...earlier, endpoint.route] }];
    const { router } = handler as Host;
    return router?.stack && !listed.has(router) ? listLayers(router.stack, listed, () => earlier) : [];
  });
}

/** The routes of an app or a router, of either host, that have a `bind`. Routers in `listed` are left to their own call. */
export function listRoutes(host: Host, listed: ReadonlySet<unknown>): ListedRoute[] {
  const layers = layersOf(host);
  const found = layers
    ? listLayers(layers, listed, () => [])
    : Array.isArray(host.middleware) && listKoaApp(host.middleware, listed);
  if (!found)
    throw new DeclarationError("openApi takes apps and routers by their prefixes: routers: { '/api': router }.");
  return found.filter(({ binds }) => binds.length > 0);
}

/** The OpenAPI templates that a router's path stands for: two for each optional part. */
export function pathTemplates(path: string): string[] {
  const optional = /\{([^{}]*)\}|(\/:\w+)(?:\([^)]*\))?\?/.exec(path);
  if (!optional)
    return [
      path
        .replace(/[:*](\w+)(?:\([^)]*\))?/g, '{$1}')
        .replace(/\/{2,}/g, '/')
        .replace(/(.)\/$/, '$1') || '/',
    ];
  const spliced = (middle: string): string =>
    path.slice(0, optional.index) + middle + path.slice(optional.index + optional[0].length);
  return [...pathTemplates(spliced('')), ...pathTemplates(spliced(optional[1] ?? optional[2]!))];
}
