import type { BindingSetup } from '../binding/binding-context.js';
import { type BindingResult, MethodArgumentNotValidError } from '../binding/binding-result.js';
import { ChangeLog } from '../binding/change-log.js';
import { DataBinder } from '../binding/data-binder.js';
import { Input } from '../binding/input.js';
import { hasMembers } from '../binding/sent-values.js';
import { type MaybePromise, andThen, isThenable } from '../core/promises.js';
import { NotFoundError, RequestError } from '../core/request-errors.js';
import type { Caller } from '../validation/validation-context.js';
import { engineOf } from '../validation/validator.js';
import type { Exchange } from './exchange.js';
import { NodeRequest, type ReadingPlan } from './node-request.js';
import { sendError, sendInvalid, withOwnStatus } from './problems/responses.js';
import { findState, stateOf } from './request-state.js';
import type { Argument } from './resolvers/argument.js';
import type { ResolverContext } from './resolvers/resolver.js';
import { type BindOptions, verifyBindOptions } from './route-options.js';
import { type DeclaredArguments, type RouteStep, planReading, planSteps } from './route-plan.js';
import type { WebRequest } from './web-request.js';

/** A handler's arguments by their keys. */
export type Arguments = Record<string, unknown>;

/** A handler's arguments, unless the request has been answered. */
export type Resolved = Arguments | undefined;

/** The resolving of one request's arguments. It is also the caller that rules and converters see. */
class Resolution implements Caller {
  readonly args: Arguments = {};
  /** The results that will make a 400. */
  invalid: BindingResult[] | undefined = undefined;
  /** The index of the next step. */
  next = 0;

  constructor(
    readonly webRequest: WebRequest,
    readonly request: unknown,
    readonly locale: string | undefined,
    /** What earlier `bind`s have given. */
    readonly earlier: Arguments | undefined,
  ) {}

  contextFor({ name }: RouteStep): ResolverContext {
    return { name, args: { ...this.earlier, ...this.args } };
  }
}

/** The user's code may give any kind of promise, as a query builder does. */
const adopted = <T>(value: T | PromiseLike<T>): MaybePromise<T> =>
  isThenable(value) ? Promise.resolve(value as PromiseLike<T>) : value;

/** The arguments of one handler, planned. */
export class Route {
  readonly steps: readonly RouteStep[];
  /** The arguments that have a type. */
  readonly arguments: readonly Argument[];
  private readonly reading: ReadingPlan;

  constructor(
    declared: DeclaredArguments,
    readonly options: BindOptions,
  ) {
    verifyBindOptions(options);
    this.steps = planSteps(declared, options);
    this.arguments = this.steps.flatMap(({ typed }) => typed ?? []);
    this.reading = planReading(this.arguments, options);
  }

  /**
   * Gives the handler's arguments, or `undefined` once the request has been answered with a problem. It gives a promise
   * only if there is something to wait for, since promises would cost more than the binding does.
   */
  resolve(exchange: Exchange, earlier?: Arguments): MaybePromise<Resolved> {
    const { errorResponse } = this.options;
    if (errorResponse) stateOf(exchange).errorResponse = errorResponse;
    try {
      const resolution = new Resolution(
        new NodeRequest(exchange, this.reading),
        exchange.request,
        this.localeOf(exchange),
        earlier,
      );
      const waiting = this.runSteps(resolution);
      return waiting ? this.resolveLater(waiting, resolution) : this.conclude(resolution);
    } catch (error) {
      return this.refuse(exchange, error);
    }
  }

  private async resolveLater(first: Promise<unknown>, resolution: Resolution): Promise<Resolved> {
    try {
      for (let waiting: Promise<unknown> | undefined = first; waiting; waiting = this.runSteps(resolution))
        await waiting;
      return this.conclude(resolution);
    } catch (error) {
      return this.refuse(resolution.webRequest.exchange, error);
    }
  }

  /** The option may hand on whatever the client sent, such as a repeated parameter. */
  private localeOf({ request, headers }: Exchange): string | undefined {
    const chosen = this.options.locale?.(request);
    return typeof chosen === 'string' ? chosen : headers['accept-language'];
  }

  /** Resolves the arguments in order, up to one that has to wait. */
  private runSteps(resolution: Resolution): Promise<unknown> | undefined {
    while (resolution.next < this.steps.length) {
      const waiting = this.runStep(this.steps[resolution.next++]!, resolution);
      if (waiting instanceof Promise) return waiting;
    }
    return undefined;
  }

  private runStep(step: RouteStep, resolution: Resolution): MaybePromise<unknown> {
    const { resolver, options, typed, key } = step;
    if (resolver.read && !options.target) return this.readAndBind(step, resolution, undefined);
    // The user's code can rely on the arguments before it.
    if (resolution.invalid) return undefined;
    if (options.target)
      return andThen(this.findTarget(step, resolution), (stored) => this.readAndBind(step, resolution, stored));
    if (resolver.givesResponse) return void (resolution.args[key] = resolution.webRequest.exchange.response);
    return andThen(adopted(resolver.resolve!(resolution.request as never, resolution.contextFor(step))), (value) =>
      typed ? this.bind(step, Input.of(value), resolution, undefined) : void (resolution.args[key] = value),
    );
  }

  private findTarget(step: RouteStep, resolution: Resolution): MaybePromise<BindingSetup> {
    return andThen(adopted(step.options.target!(resolution.request, resolution.contextFor(step))), (target) => {
      if (target === undefined || target === null) {
        const { catalog } = engineOf(step.typed!.plan.settings.validator);
        throw new NotFoundError(catalog.messagesFor(resolution.locale).format('NotFound', [step.name]));
      }
      if (!hasMembers(target))
        throw new TypeError(`The target of ${step.key} must be one object, or undefined for a 404.`);
      return { target, isStored: true, changes: (stateOf(resolution.webRequest.exchange).changes ??= new ChangeLog()) };
    });
  }

  private readAndBind(
    step: RouteStep,
    resolution: Resolution,
    stored: BindingSetup | undefined,
  ): MaybePromise<unknown> {
    const input = step.resolver.read!(resolution.webRequest, step.typed!);
    return input instanceof Promise
      ? input.then((read) => this.bind(step, read, resolution, stored))
      : this.bind(step, input, resolution, stored);
  }

  private bind(
    step: RouteStep,
    input: Input,
    resolution: Resolution,
    stored: BindingSetup | undefined,
  ): MaybePromise<void> {
    const { plan } = step.typed!;
    const result = this.options.initBinder
      ? this.bindWithOwnBinder(new DataBinder(plan, resolution, stored), input, resolution)
      : plan.bindAndValidate(input, resolution, 'async', stored);
    return result instanceof Promise
      ? result.then((bound) => handOver(step, bound, resolution))
      : handOver(step, result, resolution);
  }

  private bindWithOwnBinder(binder: DataBinder, input: Input, { request }: Resolution): MaybePromise<BindingResult> {
    const setUp = this.options.initBinder!(binder, request);
    return isThenable(setUp)
      ? Promise.resolve(setUp).then(() => binder.bindAndValidate(input))
      : binder.bindAndValidate(input);
  }

  private conclude({ args, invalid, webRequest: { exchange } }: Resolution): Resolved {
    if (!invalid) return args;
    if (this.options.onError === 'throw') throw new MethodArgumentNotValidError(invalid);
    // An error's stack would cost more than the rest of the answer.
    findState(exchange)?.changes?.undo();
    sendInvalid(exchange, invalid);
    return undefined;
  }

  private refuse(exchange: Exchange, error: unknown): undefined {
    findState(exchange)?.changes?.undo();
    // A host takes a falsy error for success.
    if (!error || typeof error !== 'object') throw new Error('Binding failed.', { cause: error });
    if (!(error instanceof RequestError)) throw error;
    if (this.options.onError === 'throw') throw withOwnStatus(error, findState(exchange)?.errorResponse);
    sendError(exchange, error);
    return undefined;
  }
}

function handOver(
  { key, resolver, typed, resultKeys }: RouteStep,
  result: BindingResult,
  resolution: Resolution,
): void {
  const { args, webRequest } = resolution;
  args[key] = result.target;
  if (resultKeys.length === 0 && !result.hasErrors()) return;
  result.locateBy((error) => resolver.locate?.(webRequest, typed!, error) ?? { in: resolver.in });
  if (resultKeys.length === 0) return void (resolution.invalid ??= []).push(result);
  for (const resultKey of resultKeys) args[resultKey] = result;
  webRequest.exchange.vary('Accept-Language');
  if (result.hasErrors()) webRequest.exchange.setHeader('Content-Language', result.locale);
}
