import { resolverFactory } from './definition.js';
import type { Resolver } from './resolver.js';

/** Express's `req` or Koa's `ctx`. */
export const NativeRequest = resolverFactory<<T = unknown>() => Resolver<T>>({
  name: 'NativeRequest',
  ignoresName: true,
  resolve: (request: unknown) => request,
});

/** Express's `res` or Koa's `ctx.response`. A controller method that takes it and returns nothing answers by itself. */
export const NativeResponse = resolverFactory<<T = unknown>() => Resolver<T>>({
  name: 'NativeResponse',
  ignoresName: true,
  givesResponse: true,
});
