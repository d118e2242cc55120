import { warn } from '../core/warnings.js';
import { plannedIn } from '../web/planned-middleware.js';
import { closureOf } from './closures.js';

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
  /** Tells its functions by their source. */
  readonly source: RegExp;
  /** The variables that hold what it runs, and perhaps its prefix. */
  readonly variables: readonly [inside: string, prefix?: string];
}

const wrappers: readonly Wrapper[] = [
  { name: 'koa-compose', source: /next\(\) called multiple times/, variables: ['middleware'] },
  { name: 'koa-mount', source: /\.mountPath ?=[^=]/, variables: ['downstream', 'prefix'] },
  {
    name: "OpenTelemetry's Koa instrumentation",
    source: /\.getMiddlewareMetadata\)?\(/,
    variables: ['middlewareLayer'],
  },
  { name: "Express's app.use(app)", source: /^function mounted_app\b/, variables: ['fn'] },
];

/** Looks inside the wrappers that are known. It warns, once for each kind, of those that it cannot open. */
export class Unwrapper {
  private readonly opened = new Map<object, Wrapped | undefined>();
  private readonly closed = new Set<Wrapper>();

  /** What a piece of middleware runs, if it is a wrapper. */
  open(middleware: object): Wrapped | undefined {
    if (!this.opened.has(middleware)) this.opened.set(middleware, this.read(middleware));
    return this.opened.get(middleware);
  }

  private read(middleware: object): Wrapped | undefined {
    if (typeof middleware !== 'function' || plannedIn(middleware)) return undefined;
    // The convention of `shimmer`, with which most tracers wrap functions.
    const { __original: original } = middleware as { __original?: object };
    if (typeof original === 'function') return { inside: [original] };
    const source = Function.prototype.toString.call(middleware);
    const wrapper = wrappers.find((one) => one.source.test(source));
    if (!wrapper) return undefined;
    const [insideName, prefixName = ''] = wrapper.variables;
    const { [insideName]: inside, [prefixName]: prefix } = closureOf(middleware, [insideName, prefixName]);
    if (Array.isArray(inside)) return { inside };
    if (typeof inside === 'function') return { inside: [inside], ...(typeof prefix === 'string' && { prefix }) };
    if (!this.closed.has(wrapper))
      warn(
        `openApi cannot see inside ${wrapper.name} here, so it may miss routes and binds. List the routers in it in routers.`,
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
