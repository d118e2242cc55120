import { type Planned, plannedIn } from '../../web/planned-middleware.js';
import { type Host, type RouterLayer, layersOf } from './route-tree.js';

/** An Express app. It has a `parent` once another app uses it. */
interface App extends Host {
  readonly parent?: App;
}

/** What Express has put on a request while routing it. */
interface RoutedRequest {
  readonly app?: object;
  readonly route?: unknown;
  readonly method: string;
  readonly baseUrl: string;
  readonly path: string;
}

/** A wildcard lets a client choose the length of a base, and each start of it costs a search. */
const MAX_PREFIX_SEGMENTS = 16;

/** The part of `path` that is left for a layer's middleware, or `undefined` if the layer does not match. */
function restOf(layer: RouterLayer, path: string): string | undefined {
  // Older routers note the match on the layer instead of returning it, so a copy does the matching.
  const copy = { ...layer };
  try {
    const found: unknown = layer.match.call(copy, path);
    if (!found) return undefined;
    return path.slice(String((found === true ? copy : (found as RouterLayer)).path).length) || '/';
  } catch {
    // Express too skips a layer whose variables it cannot decode.
    return undefined;
  }
}

/** The `problems()` that an error would reach first on Express, if `bind` passed it on. Those come after their routes. */
export function problemsAfter(request: RoutedRequest, bind: Planned['route']): Planned['problems'] {
  const problemsIn = ({ handle }: RouterLayer): Planned['problems'] => plannedIn(handle)?.problems;

  /** The layers with `problems()` after the request's own, or `undefined` if that is not among `layers`. */
  function search(layers: readonly RouterLayer[], path: string, subApps: readonly App[]): RouterLayer[] | undefined {
    for (let index = 0; index < layers.length; index++) {
      const inner = searchLayer(layers[index]!, path, subApps);
      if (inner) return [...inner, ...layers.slice(index + 1).filter((one) => problemsIn(one) && restOf(one, path))];
    }
    return undefined;
  }

  function searchLayer(layer: RouterLayer, path: string, subApps: readonly App[]): RouterLayer[] | undefined {
    if (layer.route) {
      if (layer.route !== request.route || !restOf(layer, path)) return undefined;
      const method = request.method === 'HEAD' ? 'get' : request.method.toLowerCase();
      return layer.route.stack.filter((one) => problemsIn(one) && (one.method ?? method) === method);
    }
    if (plannedIn(layer.handle)?.route === bind) return restOf(layer, path) ? [] : undefined;
    // Express hides a sub-app in a function of this name.
    const isSubApp = layer.name === 'mounted_app';
    const layers = layersOf((isSubApp ? subApps[0] : layer.handle) ?? {});
    const rest = Array.isArray(layers) && restOf(layer, path);
    return rest ? search(layers, rest, isSubApp ? subApps.slice(1) : subApps) : undefined;
  }

  const apps: App[] = [];
  for (let app: App | undefined = request.app; app; app = app.parent) apps.unshift(app);
  const layers = layersOf(apps.shift() ?? {}) ?? [];
  // An app that a router uses has no `parent`, so any start of the base may be its prefix.
  const base = request.baseUrl?.split(/(?=\/)/) ?? [];
  for (let start = 0; start <= Math.min(base.length, MAX_PREFIX_SEGMENTS); start++) {
    const found = search(layers, base.slice(start).join('') + request.path, apps);
    if (found) return found[0] && problemsIn(found[0]);
  }
  return undefined;
}
