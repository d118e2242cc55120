import { type BindingResult, MethodArgumentNotValidError } from '../binding/binding-result.js';
import { DataBinder } from '../binding/data-binder.js';
import { formEntry } from '../binding/forms/form-entry.js';
import { rootNames } from '../binding/forms/form-tree.js';
import { DeclarationError, refuseUnknownOptions } from '../core/declaration-error.js';
import { type Limits, withDefaultLimits } from '../core/limits.js';
import { RequestError } from '../core/request-errors.js';
import { isPlainObject } from '../core/values.js';
import { declarationsOf } from '../model/annotation.js';
import { type Declaration, ofKind } from '../model/store.js';
import type { Caller } from '../validation/run.js';
import type { Exchange } from './exchange.js';
import { Incoming, locate } from './incoming.js';
import { locators } from './problems/problem.js';
import { sendError } from './problems/responses.js';
import { type Argument, planArgument } from './resolvers/argument.js';
import type { ResolverDeclaration } from './resolvers/resolver.js';
import { sources } from './resolvers/sources.js';
import { type BindOptions, bindOptionNames } from './route-options.js';

/** A handler's arguments by key, each with what is declared on it. */
export type DeclaredArguments = readonly (readonly [key: string, declarations: readonly Declaration[]])[];

export function declaredArguments(resolvers: unknown): DeclaredArguments {
  if (!isPlainObject(resolvers))
    throw new DeclarationError('bind takes its resolvers by name: bind({ user: RequestBody(User, Valid()) }).');
  return Object.entries(resolvers).map(([key, resolver]) => [key, declarationsOf(`The argument ${key}`, resolver)]);
}

/** A handler's arguments, unless the request has been answered. */
export type Resolved = Record<string, unknown> | undefined;

/** The route behind each middleware, for OpenAPI. */
export const routes = new WeakMap<object, Route>();

/** The arguments of one handler, planned. */
export class Route {
  readonly arguments: Argument[] = [];
  /** The key of each `BindingResultOf`, with the argument that it is the result of. */
  readonly results: (readonly [key: string, argument: Argument])[] = [];
  readonly natives: (readonly [key: string, part: 'request' | 'response'])[] = [];
  private readonly limits: Limits;
  private readonly claimed: ReadonlySet<string>;

  constructor(
    declared: DeclaredArguments,
    readonly options: BindOptions,
  ) {
    refuseUnknownOptions('bind', options, bindOptionNames);
    if (![undefined, 'respond', 'throw'].includes(options.onError))
      throw new DeclarationError("onError must be 'respond' or 'throw'.");
    const wanted: [key: string, of: string | undefined][] = [];
    const limits = { ...options.limits };
    for (const [key, declarations] of declared) {
      const [resolver, second] = ofKind<ResolverDeclaration>(declarations, 'resolver');
      if (!resolver || second)
        throw new DeclarationError(
          `The argument ${key} needs one resolver, such as RequestBody(User) or RequestParam(Int).`,
        );
      if (resolver.source === 'BindingResultOf') wanted.push([key, resolver.of ?? this.arguments.at(-1)?.key]);
      else if (resolver.source === 'NativeRequest') this.natives.push([key, 'request']);
      else if (resolver.source === 'NativeResponse') this.natives.push([key, 'response']);
      else {
        this.arguments.push(
          planArgument(
            key,
            resolver,
            declarations.filter((other) => other !== resolver),
            options,
          ),
        );
        // The request is read once for all arguments, so each one's limits apply to that.
        Object.assign(limits, resolver.options.limits);
      }
    }
    for (const [key, of] of wanted) {
      const argument = this.arguments.find((one) => one.key === of) ?? this.arguments.find((one) => one.name === of);
      if (!argument) {
        const keys = this.arguments.map((one) => one.key).join(', ') || 'none';
        throw new DeclarationError(
          `The argument ${key} is the BindingResultOf "${of}", but the bound arguments are: ${keys}.`,
        );
      }
      this.results.push([key, argument]);
    }
    this.limits = withDefaultLimits(limits);
    const named = this.arguments.filter(({ source }) =>
      ['RequestParam', 'RequestPart', 'PathVariable'].includes(source),
    );
    const models = this.arguments.filter(({ source }) => source === 'ModelAttribute');
    this.claimed = new Set([
      ...named.map(({ name }) => formEntry(name, '').path[0]!),
      ...models.flatMap(({ plan }) => [...(rootNames(plan.slot.type) ?? [])]),
    ]);
  }

  /**
   * Gives the handler's arguments, or `undefined` once the request has been answered with a problem. It gives a promise
   * only if there is something to wait for, since promises would cost more than the binding does.
   */
  resolve(exchange: Exchange): Resolved | Promise<Resolved> {
    try {
      const { request, headers } = exchange;
      const caller: Caller = { request, locale: this.options.locale?.(request) ?? headers['accept-language'] };
      const args = this.bindRest([], new Incoming(exchange, this.limits, this.claimed), caller);
      return args instanceof Promise ? args.catch((error: unknown) => this.refuse(exchange, error)) : args;
    } catch (error) {
      return this.refuse(exchange, error);
    }
  }

  private refuse(exchange: Exchange, error: unknown): undefined {
    // A host takes a falsy error for success.
    if (!error || typeof error !== 'object') throw new Error('Binding failed.', { cause: error });
    if (!(error instanceof RequestError) || this.options.onError === 'throw') throw error;
    sendError(exchange, error);
    return undefined;
  }

  /** Binds, one after another, the arguments that have no result yet. */
  private bindRest(results: BindingResult[], incoming: Incoming, caller: Caller): Resolved | Promise<Resolved> {
    while (results.length < this.arguments.length) {
      const argument = this.arguments[results.length]!;
      const sent = sources[argument.source](incoming, argument);
      const result =
        sent instanceof Promise
          ? sent.then((read) => this.bind(argument, read, caller))
          : this.bind(argument, sent, caller);
      if (result instanceof Promise)
        return result.then((settled) => this.bindRest([...results, settled], incoming, caller));
      results.push(result);
    }
    return this.handOver(results, incoming);
  }

  private bind({ plan }: Argument, sent: unknown, caller: Caller): BindingResult | Promise<BindingResult> {
    return this.options.initBinder
      ? this.bindWithOwnBinder(new DataBinder(plan, caller), sent, caller)
      : plan.run(sent, caller, true);
  }

  private async bindWithOwnBinder(binder: DataBinder, sent: unknown, caller: Caller): Promise<BindingResult> {
    await this.options.initBinder!(binder, caller.request);
    await binder.bindAsync(sent);
    await binder.validateAsMarked();
    return binder.bindingResult;
  }

  private handOver(results: readonly BindingResult[], incoming: Incoming): Record<string, unknown> {
    const { exchange } = incoming;
    const args: Record<string, unknown> = {};
    let refused: BindingResult[] | undefined;
    for (const [index, argument] of this.arguments.entries()) {
      const result = results[index]!;
      const isHanded = this.results.some(([, of]) => of === argument);
      if (isHanded || result.hasErrors()) locators.set(result, (error) => locate(incoming, argument, error));
      if (!isHanded && result.hasErrors()) (refused ??= []).push(result);
      args[argument.key] = result.target;
    }
    if (refused) throw new MethodArgumentNotValidError(refused);
    for (const [key, argument] of this.results) {
      const result = (args[key] = results[this.arguments.indexOf(argument)]!);
      exchange.vary('Accept-Language');
      if (result.hasErrors()) exchange.setHeader('Content-Language', result.locale);
    }
    for (const [key, part] of this.natives) args[key] = exchange[part];
    return args;
  }
}
