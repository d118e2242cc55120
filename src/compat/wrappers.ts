import { getOrSet } from '../core/cache.js';
import { warn } from '../core/warnings.js';
import { plannedIn } from '../web/planned-middleware.js';
import { closureOf } from './closures.js';

// `openApi` has always found the routes inside these wrappers, which can only be told by their source. Listing a router
// in `routers` is the explicit way.

/** What a wrapper runs. */
export interface Wrapped {
  /** Middleware, or an Express app. An array is the very one that was wrapped. */
  readonly inside: readonly object[];
  /** The path that it is mounted at. */
  readonly prefix?: string;
}

/** Middleware of another library's that keeps what it runs in a variable, and in no property. */
interface Wrapper {
  readonly name: string;
  /** Tells its functions by a part of their source that a minifier keeps. */
  readonly source: RegExp;
  readonly hasPrefix?: boolean;
}

const wrappers: readonly Wrapper[] = [
  { name: 'koa-compose', source: /next\(\) called multiple times/ },
  { name: 'koa-mount', source: /\.mountPath ?=[^=]/, hasPrefix: true },
  { name: "OpenTelemetry's or Sentry's Koa instrumentation", source: /\._matchedRoute\.toString\(\)/ },
  { name: "dd-trace's Koa instrumentation", source: /\.hasSubscribers\b[^]*\.endsWith\(['"`]\(\.\*\)/ },
  { name: "Express's app.use(app)", source: /\.handle\([^]*\.request\)[^]*\.response\)/ },
];

const isStack = (value: unknown): value is object[] =>
  Array.isArray(value) && value.every((one) => typeof one === 'function');

/** A bundler renames variables, so they are told by their values. It gives nothing unless they are clear. */
function wrappedIn(middleware: object, { hasPrefix }: Wrapper): Wrapped | undefined {
  const values = closureOf(middleware);
  const functions = values.filter((value): value is object => typeof value === 'function' && value !== middleware);
  const inside = functions.length > 0 ? functions : values.find(isStack);
  if (!inside || !hasPrefix) return inside && { inside };
  const [prefix, ...others] = values.filter((value): value is string => typeof value === 'string' && value[0] === '/');
  return prefix === undefined || others.length > 0 ? undefined : { inside, prefix };
}

/** Looks inside the wrappers that are known. It warns, once for each kind, of those that it cannot open. */
export class Unwrapper {
  private readonly opened = new Map<object, Wrapped | undefined>();
  private readonly closed = new Set<Wrapper>();

  /** What a piece of middleware runs, if it is a wrapper. */
  open(middleware: object): Wrapped | undefined {
    return getOrSet(this.opened, middleware, () => this.read(middleware));
  }

  private read(middleware: object): Wrapped | undefined {
    if (typeof middleware !== 'function' || plannedIn(middleware)) return undefined;
    // The convention of `shimmer`, with which most tracers wrap functions.
    const { __original: original } = middleware as { __original?: object };
    if (typeof original === 'function') return { inside: [original] };
    const source = Function.prototype.toString.call(middleware);
    const wrapper = wrappers.find((one) => one.source.test(source));
    if (!wrapper) return undefined;
    const wrapped = wrappedIn(middleware, wrapper);
    if (wrapped) return wrapped;
    if (!this.closed.has(wrapper))
      warn(
        `openApi cannot see inside ${wrapper.name} here, so it may miss routes and binds. List each router in it in routers, and call openApi before app.use takes the router.`,
      );
    this.closed.add(wrapper);
    return undefined;
  }

  /** The middleware that a request passes, with wrappers replaced by what they run. */
  flatten(stack: readonly object[]): object[] {
    return stack.flatMap((middleware) => {
      const wrapped = this.open(middleware);
      return wrapped && wrapped.prefix === undefined ? this.flatten(wrapped.inside) : [middleware];
    });
  }
}
