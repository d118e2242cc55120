/** Whether a value is a promise of any library. */
export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';

/** For a promise that nothing may await, whose rejection would otherwise end the process. */
export function ignoreRejection(promise: PromiseLike<unknown>): void {
  promise.then(undefined, () => {});
}

/** A value, or a promise of it where there is something to wait for. A promise costs more than most bindings do. */
export type MaybePromise<T> = T | Promise<T>;

/** The user's code may give any kind of promise, as a query builder does. */
export const asMaybePromise = <T>(value: T | PromiseLike<T>): MaybePromise<T> =>
  isThenable(value) ? Promise.resolve(value as PromiseLike<T>) : value;

/** Goes on with a value at once, unless it is a promise. */
export const andThen = <T, R>(value: MaybePromise<T>, next: (value: T) => MaybePromise<R>): MaybePromise<R> =>
  value instanceof Promise ? value.then(next) : next(value);

/** Whether the caller can wait for a promise. */
export type Mode = 'sync' | 'async';
