import { Route } from './route.js';
import { type BindOptions, mergeOptions } from './route-options.js';
import { declaredArguments } from './route-plan.js';

/** A `bind` before its adapter has given it the host's types. */
interface UntypedBind<R> {
  (args: unknown, options?: BindOptions<R>): never;
  with(defaults: BindOptions<R>): UntypedBind<R>;
}

/** Makes a host's `bind`, given how that host turns a route into middleware. */
export const bindFor = <R>(middlewareFor: (route: Route) => unknown, defaults: BindOptions<R> = {}): UntypedBind<R> =>
  Object.assign(
    (args: unknown, options: BindOptions<R> = {}) =>
      middlewareFor(new Route(declaredArguments(args), mergeOptions(defaults, options))) as never,
    { with: (options: BindOptions<R>) => bindFor(middlewareFor, mergeOptions(defaults, options)) },
  );
