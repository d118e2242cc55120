import { DataBinder } from '../binders/data-binder.js';
import type { BindingCaller } from '../binding/binding-context.js';
import { Draft } from '../binding/drafts/draft.js';
import { draftOf } from '../binding/drafts/stored-objects.js';
import { UndoLog } from '../binding/drafts/undo-log.js';
import { Input } from '../binding/input.js';
import { LookupMemory } from '../binding/lookups.js';
import { lazy } from '../core/cache.js';
import { objectBuilder } from '../core/code-generation.js';
import { type MaybePromise, andThen, asMaybePromise, isThenable } from '../core/promises.js';
import { NotFoundError, RequestError } from '../core/request-errors.js';
import { hasMembers, setOwn } from '../core/values.js';
import { type BindingResult, MethodArgumentNotValidError } from '../results/binding-result.js';
import { engineOf } from '../validation/validator.js';
import { findErrorHandler } from './controllers/handlers.js';
import type { Exchange } from './exchange.js';
import { sendError, sendInvalid, withOwnStatus } from './problems/responses.js';
import { findState, stateOf } from './request-state.js';
import type { Argument } from './resolvers/argument.js';
import type { ResolverContext } from './resolvers/resolver.js';
import { type Edit, assignEdit, postponeVerdict } from './route-edits.js';
import { type BindOptions, requestTimeZone, verifyBindOptions } from './route-options.js';
import { type DeclaredArguments, type RouteStep, planReading, planSteps } from './route-plan.js';
import { type ReadingPlan, WebRequest } from './web-request.js';

/** A handler's arguments by their keys. */
export type Arguments = Record<string, unknown>;

/** A handler's arguments, unless the request has been answered. */
export type Resolved = Arguments | undefined;

/** The resolving of one request's arguments. It is also the caller that rules and converters see. */
class Resolution implements BindingCaller {
  /** The arguments so far, in the order of the route's keys. */
  readonly values: unknown[] = [];
  /** The results that will make a 400. */
  invalid: BindingResult[] | undefined = undefined;
  /** The arguments that wait to be assigned to stored objects. */
  edits: Edit[] | undefined = undefined;
  /** The index of the next step. */
  next = 0;

  constructor(
    readonly webRequest: WebRequest,
    readonly request: unknown,
    readonly locale: string | undefined,
    /** What earlier `bind`s have given. */
    readonly earlier: Arguments | undefined,
    readonly controller: object | undefined,
    readonly requestTimeZone: string | undefined,
  ) {}

  get hasClientLeft(): boolean {
    return this.webRequest.hasClientLeft;
  }

  get lookupMemory(): LookupMemory {
    return (stateOf(this.webRequest.exchange).lookups ??= new LookupMemory());
  }
}

/** The arguments of one handler, planned. */
export class Route {
  readonly steps: readonly RouteStep[];
  /** The arguments that have a type. */
  readonly arguments: readonly Argument[];
  private readonly reading: ReadingPlan;
  private readonly keys: readonly string[];
  private readonly argumentsOf: () => (values: readonly unknown[]) => Arguments;

  constructor(
    declared: DeclaredArguments,
    readonly options: BindOptions,
    /** The instance whose method the route calls, if it is a controller's. */
    private readonly controller?: object,
  ) {
    verifyBindOptions(options);
    this.steps = planSteps(declared, options);
    this.arguments = this.steps.flatMap(({ typed }) => typed ?? []);
    this.reading = planReading(this.arguments, options);
    this.keys = this.steps.flatMap(({ key, resultKeys }) => [key, ...resultKeys]);
    this.argumentsOf = lazy(() => objectBuilder(this.keys));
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
        new WebRequest(exchange, this.reading),
        exchange.request,
        this.localeOf(exchange),
        earlier,
        this.controller,
        requestTimeZone(this.options, exchange.request),
      );
      return this.runSteps(resolution);
    } catch (error) {
      return this.refuse(exchange, error);
    }
  }

  /** The option may hand on whatever the client sent, such as a repeated parameter. */
  private localeOf({ request, headers }: Exchange): string | undefined {
    const chosen = this.options.locale?.(request);
    return typeof chosen === 'string' ? chosen : headers['accept-language'];
  }

  /** Resolves the remaining arguments in order, and then assigns the edits if all have been accepted. */
  private runSteps(resolution: Resolution): MaybePromise<Resolved> {
    while (resolution.next < this.steps.length) {
      const waiting = this.runStep(this.steps[resolution.next++]!, resolution);
      if (waiting instanceof Promise) return this.goOnAfter(waiting, resolution);
    }
    while (resolution.edits?.length && !resolution.invalid) {
      const waiting = this.assign(resolution.edits.shift()!, resolution);
      if (waiting instanceof Promise) return this.goOnAfter(waiting, resolution);
    }
    return this.conclude(resolution);
  }

  private goOnAfter(waiting: Promise<unknown>, resolution: Resolution): Promise<Resolved> {
    const refuse = (error: unknown): undefined => this.refuse(resolution.webRequest.exchange, error);
    return waiting.then(() => {
      try {
        return this.runSteps(resolution);
      } catch (error) {
        return refuse(error);
      }
    }, refuse);
  }

  private contextFor({ name }: RouteStep, { earlier, values }: Resolution): ResolverContext {
    const args = { ...earlier };
    for (let index = 0; index < values.length; index++) setOwn(args, this.keys[index]!, values[index]);
    return { name, controller: this.controller, args };
  }

  private runStep(step: RouteStep, resolution: Resolution): MaybePromise<unknown> {
    if (step.resolver.read && !step.options.target) return this.readAndBind(step, resolution, undefined);
    // The user's code can rely on the arguments before it.
    return resolution.invalid ? undefined : this.runUserStep(step, resolution);
  }

  /** Runs a step that starts with the user's code: a `target`, or a resolver of their own. */
  private runUserStep(step: RouteStep, resolution: Resolution): MaybePromise<unknown> {
    const { resolver, options, typed } = step;
    if (options.target)
      return andThen(this.findTarget(step, resolution), (draft) => this.readAndBind(step, resolution, draft));
    if (resolver.givesResponse) return resolution.values.push(resolution.webRequest.exchange.response);
    const given = asMaybePromise(resolver.resolve!(resolution.request as never, this.contextFor(step, resolution)));
    if (typed) return andThen(given, (value) => this.bind(step, Input.of(value), resolution, undefined));
    return andThen(given, (value) => resolution.values.push(value));
  }

  private findTarget(step: RouteStep, resolution: Resolution): MaybePromise<Draft> {
    const found = step.options.target!(resolution.request, this.contextFor(step, resolution));
    return andThen(asMaybePromise(found), (target) => {
      if (target === undefined || target === null) {
        const { catalog } = engineOf(step.typed!.plan.settings.validator);
        throw new NotFoundError(catalog.messagesFor(resolution.locale).format('NotFound', [step.name]));
      }
      if (!hasMembers(target))
        throw new TypeError(`The target of ${step.key} must be one object, or undefined for a 404.`);
      return new Draft(target);
    });
  }

  private readAndBind(step: RouteStep, resolution: Resolution, draft: Draft | undefined): MaybePromise<unknown> {
    const input = step.resolver.read!(resolution.webRequest, step.typed!, draft?.stored);
    return input instanceof Promise
      ? input.then((read) => this.bind(step, read, resolution, draft))
      : this.bind(step, input, resolution, draft);
  }

  private bind(step: RouteStep, input: Input, resolution: Resolution, draft: Draft | undefined): MaybePromise<void> {
    const { plan } = step.typed!;
    const binder =
      this.options.initBinder && !step.resolver.skipsInitBinder ? new DataBinder(plan, resolution, draft) : undefined;
    const result = binder
      ? this.bindWithOwnBinder(binder, input, resolution)
      : plan.bindAndValidate(input, resolution, 'async', draft && { target: draft.view, draft });
    if (!draft && !(result instanceof Promise)) return handOver(step, result, resolution);
    return andThen(result, (bound) => {
      if (draft) {
        const edit = { step, draft, input, result: bound, binder };
        (resolution.edits ??= []).push(edit);
        postponeVerdict(edit);
      }
      handOver(step, bound, resolution);
    });
  }

  /** From here on, the arguments and the result have the stored object in place of its draft. */
  private assign(edit: Edit, resolution: Resolution): MaybePromise<void> {
    const { step, draft, result } = edit;
    const { values, webRequest } = resolution;
    const log = (stateOf(webRequest.exchange).changes ??= new UndoLog());
    const hadErrors = result.hasErrors();
    const assigned = assignEdit(edit, log, () => this.contextFor(step, resolution));
    return andThen(assigned, () => {
      if (!hadErrors && result.hasErrors()) reportErrors(step, result, resolution);
      if (resolution.invalid) return;
      draft.release();
      if (result.target === draft.view) result.target = draft.stored;
      for (let index = 0; index < values.length; index++) {
        const viewed = values[index] === draft.view ? draft : draftOf(values[index]);
        if (viewed?.isReleased) values[index] = viewed.stored;
      }
    });
  }

  private bindWithOwnBinder(binder: DataBinder, input: Input, { request }: Resolution): MaybePromise<BindingResult> {
    const setUp = this.options.initBinder!(binder, request);
    return isThenable(setUp)
      ? Promise.resolve(setUp).then(() => binder.bindAndValidate(input))
      : binder.bindAndValidate(input);
  }

  /** Whether the route leaves an error to the host: because it was told to, or for an exception handler of `problems()`. */
  private passesOn(exchange: Exchange, error: RequestError): boolean {
    return this.options.onError === 'throw' || findErrorHandler(exchange.adviceFor(this), error) !== undefined;
  }

  private conclude({ values, invalid, webRequest: { exchange } }: Resolution): Resolved {
    if (!invalid) return this.argumentsOf()(values);
    if (this.passesOn(exchange, Object.create(MethodArgumentNotValidError.prototype)))
      throw new MethodArgumentNotValidError(invalid);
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
    if (this.passesOn(exchange, error)) throw withOwnStatus(error, findState(exchange)?.errorResponse);
    sendError(exchange, error);
    return undefined;
  }
}

/** Makes an argument's errors a 400, unless a `BindingResultOf` takes them. */
function reportErrors({ resolver, typed, resultKeys }: RouteStep, result: BindingResult, resolution: Resolution): void {
  const { webRequest } = resolution;
  result.locateBy((error) => resolver.locate?.(webRequest, typed!, error) ?? { in: resolver.in });
  if (resultKeys.length === 0) return void (resolution.invalid ??= []).push(result);
  webRequest.exchange.vary('Accept-Language');
  if (result.hasErrors()) webRequest.exchange.setHeader('Content-Language', result.locale);
}

function handOver(step: RouteStep, result: BindingResult, resolution: Resolution): void {
  const { resolver, resultKeys } = step;
  const { values } = resolution;
  values.push(resolver.finish ? resolver.finish(result.target) : result.target);
  if (resultKeys.length === 0 && !result.hasErrors()) return;
  for (let left = resultKeys.length; left > 0; left--) values.push(result);
  reportErrors(step, result, resolution);
}
