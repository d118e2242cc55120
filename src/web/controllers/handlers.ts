import type { DataBinder } from '../../binders/data-binder.js';
import { DeclarationError, refuseUnknownOptions } from '../../core/declaration-error.js';
import { isThenable } from '../../core/promises.js';
import { RequestError } from '../../core/request-errors.js';
import { classOf } from '../../core/values.js';
import { type Declaration, ofKind } from '../../declarations/store.js';
import { declaredMethodNames } from '../../methods/guarded-methods.js';
import { type ResolvedType, isListType } from '../../model/resolved-type.js';
import { resolveType } from '../../model/slot.js';
import { type WriteOptions, omitsNulls, writeJson } from '../../output/to-plain.js';
import { warnOfUnseenShapes } from '../../output/unseen-shapes.js';
import type { WriteContext } from '../../output/writer.js';
import { writtenFields } from '../../output/written-class.js';
import type { TypeLike } from '../../types/type.js';
import { declaredMethods, declaredParameters } from '../../validation/signature.js';
import { engineOf } from '../../validation/validator.js';
import type { Reply } from '../exchange.js';
import { type BindOptions, requestTimeZone } from '../route-options.js';
import type {
  ErrorClass,
  ExceptionHandlerDeclaration,
  ExceptionHandlerOptions,
  InitBinderDeclaration,
  MappingOptions,
} from './mappings.js';
import { isStatus } from './views.js';

/** The type that a mapping `returns`, if it names one. Throws for one that cannot be written. `where` names the method. */
function returnedType(options: MappingOptions, where = 'A mapping'): ResolvedType | undefined {
  // `returns: undefined` is what a circular import gives, and would send the whole entity.
  if (!Object.hasOwn(options, 'returns')) return undefined;
  const type = resolveType(options.returns, 'returns');
  warnOfUnseenShapes(type, where);
  if (type.kind === 'model' && writtenFields(type.type).length === 0) {
    throw new DeclarationError(`returns: ${type.name} declares no field to write. Put @Field(type) on its fields.`);
  }
  return type;
}

/** What a type's `print` gets. An answer varies with the language only if one of them asks for it. */
class ReplyContext implements WriteContext {
  constructor(
    private readonly options: BindOptions,
    private readonly reply: Reply,
    readonly omitsNulls: boolean,
  ) {}

  get locale(): string {
    const { options, reply } = this;
    const chosen = options.locale?.(reply.request);
    const wanted = typeof chosen === 'string' ? chosen : reply.serverResponse.req.headers['accept-language'];
    if (!reply.serverResponse.headersSent) reply.vary('Accept-Language');
    return engineOf(options.validator).catalog.messagesFor(wanted).locale;
  }

  get timeZone(): string {
    const { options, reply } = this;
    if (typeof options.timeZone === 'string') return options.timeZone;
    return requestTimeZone(options, reply.request) ?? engineOf(options.validator).timeZone;
  }
}

/** Makes the function that writes a method's result as JSON. Throws for a `nulls` that makes no sense. */
function jsonWriterFor(
  returns: unknown,
  options: BindOptions & WriteOptions,
): (value: unknown, reply: Reply) => string {
  const omit = omitsNulls(options);
  return (value, reply) => writeJson(value, returns, new ReplyContext(options, reply, omit));
}

/** A marked method of a controller or of an advice. */
export interface MarkedMethod {
  /** As in `Owners.save`, for errors and warnings. */
  readonly where: string;
  readonly methodName: string;
  call(...args: unknown[]): unknown;
}

/** A method whose result is the answer to a request: a mapped method, or an exception handler. */
export interface Handler extends MarkedMethod {
  /** The status of the answer, if the declaration names one. */
  readonly status: number | undefined;
  /** The type that the result is written by, if the declaration names one. */
  readonly returns: TypeLike | undefined;
  readonly returnsList: boolean;
  readonly nulls: WriteOptions['nulls'];
  /** Whether the method has the host's response, and so may answer by itself. */
  readonly takesResponse: boolean;
  writeJson(value: unknown, reply: Reply): string;
}

/** A method with `@ExceptionHandler`. */
export interface ErrorHandler extends Handler {
  readonly errors: readonly ErrorClass[];
}

/** Exception handlers in the order in which they are asked: the controller's own, and then those of all the advice. */
export type ErrorHandlers = readonly (readonly ErrorHandler[])[];

/** A method with `@InitBinder`. */
export interface BinderMethod extends MarkedMethod {
  /** The arguments that it is for, or none for all. */
  readonly names: readonly string[];
}

/**
 * Plans each declaration of one kind on the methods of an object. Those of an override replace the inherited ones.
 * A mistake is thrown with the name of its method.
 */
export function planMethods<D extends Declaration, T>(
  owner: object,
  kind: D['kind'],
  plan: (declarations: D[], method: MarkedMethod) => T[],
): T[] {
  const type = classOf(owner);
  return declaredMethodNames(type, 'instance').flatMap((methodName) => {
    const layers = declaredMethods(type, methodName, 'instance').map(({ declarations }) =>
      ofKind<D>(declarations, kind),
    );
    const declarations = layers.findLast((own) => own.length > 0);
    if (!declarations) return [];
    const where = `${type.name}.${methodName}`;
    const call = (...args: unknown[]): unknown => (owner as Record<string, MarkedMethod['call']>)[methodName]!(...args);
    return withMethodName(where, () => plan(declarations, { where, methodName, call }));
  });
}

/** Runs `plan`, and puts the name of a method before the mistake that it finds. */
export function withMethodName<T>(where: string, plan: () => T): T {
  try {
    return plan();
  } catch (cause) {
    if (!(cause instanceof Error) || cause.message.startsWith(where)) throw cause;
    throw new DeclarationError(`${where}: ${cause.message}`, { cause });
  }
}

/** Plans how a method's result is sent. `declared` has the method's own options, and `options` those in force for it. */
export function planHandler(
  method: MarkedMethod,
  declared: ExceptionHandlerOptions,
  options: BindOptions & WriteOptions,
): Handler {
  const { status, returns } = declared;
  if (status !== undefined && !isStatus(status))
    throw new DeclarationError('status must be an HTTP status, such as 201.');
  return {
    ...method,
    status,
    returns,
    returnsList: isListType(returnedType(declared, method.where)),
    nulls: options.nulls,
    takesResponse: false,
    writeJson: jsonWriterFor(returns, options),
  };
}

const hasResolvers = (owner: object, { methodName }: MarkedMethod): boolean =>
  declaredParameters(declaredMethods(classOf(owner), methodName, 'instance')).some(({ layers }) =>
    layers.some(({ declarations }) => declarations.some(({ kind }) => kind === 'resolver')),
  );

/** The `@ExceptionHandler` methods of a controller or an advice. */
export function errorHandlersOf(owner: object, options: BindOptions & WriteOptions): ErrorHandler[] {
  const taken = new Map<ErrorClass, string>();
  return planMethods(owner, 'exceptionHandler', (declarations: ExceptionHandlerDeclaration[], method) =>
    declarations.map((declaration) => {
      const errors = [declaration.errors].flat();
      if (errors.length === 0 || errors.some((type) => typeof type !== 'function' || !type.prototype))
        throw new DeclarationError(
          'ExceptionHandler takes a class of errors, or a list of them: ExceptionHandler(Error).',
        );
      refuseUnknownOptions('ExceptionHandler', declaration.options, ['status', 'returns']);
      if (hasResolvers(owner, method))
        throw new DeclarationError('an exception handler gets the error and the request. Remove its resolvers.');
      for (const type of new Set(errors)) {
        if (taken.has(type))
          throw new DeclarationError(`${taken.get(type)} handles ${type.name} too. Keep one of them.`);
        taken.set(type, method.where);
      }
      return { ...planHandler(method, declaration.options, options), errors };
    }),
  );
}

function nearestHandler(handlers: readonly ErrorHandler[], error: object): ErrorHandler | undefined {
  for (let at: unknown = Object.getPrototypeOf(error); at !== null; at = Object.getPrototypeOf(at)) {
    const found = handlers.find(({ errors }) => errors.some(({ prototype }) => prototype === at));
    if (found) return found;
  }
  return undefined;
}

/**
 * The handler for an error, and the error that it is to get. As in Spring, the `cause` is tried if no handler takes the
 * error itself. That of a `RequestError` is not, since the error has its answer already.
 */
export function findErrorHandler(handlers: ErrorHandlers, thrown: unknown): [ErrorHandler, object] | undefined {
  const seen = new Set<unknown>();
  for (
    let error = thrown;
    typeof error === 'object' && error !== null && !seen.has(error);
    error = (error as Error).cause
  ) {
    for (const group of handlers) {
      const handler = nearestHandler(group, error);
      if (handler) return [handler, error];
    }
    if (error instanceof RequestError) break;
    seen.add(error);
  }
  return undefined;
}

/** The `@InitBinder` methods of a controller or an advice. */
export const binderMethodsOf = (owner: object): BinderMethod[] =>
  planMethods(owner, 'initBinder', (declarations: InitBinderDeclaration[], method) => {
    const names = declarations.flatMap((declaration) => declaration.names);
    if (names.some((name) => typeof name !== 'string'))
      throw new DeclarationError("InitBinder takes the names of arguments: InitBinder('user', 'page').");
    return [{ ...method, names: declarations.some((one) => one.names.length === 0) ? [] : names }];
  });

type BinderSetup = (binder: DataBinder, request: unknown) => unknown;

/** The `initBinder` options and then the `@InitBinder` methods as one function, which waits for each in turn. */
export function chainBinders(
  options: readonly (BinderSetup | undefined)[],
  methods: readonly BinderMethod[],
): BinderSetup | undefined {
  const steps: BinderSetup[] = options.filter((step) => step !== undefined);
  for (const { names, call } of methods)
    steps.push((binder, request) => (names.length === 0 || names.includes(binder.objectName)) && call(binder, request));
  if (steps.length <= 1) return steps[0];
  return (binder, request) =>
    steps.reduce<unknown>(
      (before, step) => (isThenable(before) ? before.then(() => step(binder, request)) : step(binder, request)),
      undefined,
    );
}

/** The `advice` option, as a list of instances. Throws for anything that would have no effect. */
export function adviceIn({ advice = [] }: { readonly advice?: readonly object[] }): readonly object[] {
  if (!Array.isArray(advice) || advice.some((one) => typeof one !== 'object' || one === null))
    throw new DeclarationError('advice takes a list of instances: { advice: [new Errors()] }.');
  const idle = advice.find((one) => errorHandlersOf(one, {}).length + binderMethodsOf(one).length === 0);
  if (idle)
    throw new DeclarationError(`The advice ${classOf(idle).name} has no method with @ExceptionHandler or @InitBinder.`);
  return advice;
}
