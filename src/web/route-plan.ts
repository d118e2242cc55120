import { takesFiles } from '../binding/forms/form-fields.js';
import { DeclarationError, refuseUnknownOptions } from '../core/declaration-error.js';
import { withDefaultLimits } from '../core/limits.js';
import { isPlainObject } from '../core/values.js';
import { declarationsOf } from '../declarations/annotation.js';
import { type ResolvedType, leafType, ruleTypeName } from '../model/resolved-type.js';
import { type Declaration, ofKind } from '../declarations/store.js';
import type { ExpectedPart } from './bodies/multipart/multipart-form.js';
import type { ReadingPlan } from './web-request.js';
import { type Argument, type NamedArgument, planArgument } from './resolvers/argument.js';
import { takesBytes } from './resolvers/request-body.js';
import type { ResolverDeclaration } from './resolvers/resolver.js';
import type { BindOptions } from './route-options.js';

/** A handler's arguments by key, each with what is declared on it. */
export type DeclaredArguments = readonly (readonly [key: string, declarations: readonly Declaration[]])[];

/** The arguments that `bind` was given. */
export function declaredArguments(resolvers: unknown): DeclaredArguments {
  if (!isPlainObject(resolvers))
    throw new DeclarationError('bind takes its resolvers by name: bind({ user: RequestBody(User, Valid()) }).');
  return Object.entries(resolvers).map(([key, resolver]) => [key, declarationsOf(`The argument ${key}`, resolver)]);
}

/** One argument to resolve. */
export interface RouteStep extends NamedArgument {
  /** Absent where the value is handed over as the resolver gives it. */
  readonly typed: Argument | undefined;
  /** The keys of the `BindingResultOf` arguments that get its errors. */
  readonly resultKeys: string[];
}

function resolverOf(key: string, declarations: readonly Declaration[]): ResolverDeclaration {
  const [resolver, second] = ofKind<ResolverDeclaration>(declarations, 'resolver');
  if (resolver && !second) return resolver;
  throw new DeclarationError(`The argument ${key} needs one resolver, such as RequestBody(User) or RequestParam(Int).`);
}

function planStep(
  key: string,
  declaration: ResolverDeclaration,
  beside: readonly Declaration[],
  route: BindOptions,
): RouteStep {
  const { resolver, options } = declaration;
  const step = { key, name: options.name ?? key, resolver, options, resultKeys: [] };
  if (declaration.typed) return { ...step, typed: planArgument(key, declaration, beside, route) };
  refuseUnknownOptions(`The argument ${key}, which has no type,`, options, ['name']);
  if (!resolver.ignoresName && beside.some(({ kind }) => kind === 'constraint' || kind === 'marker')) {
    throw new DeclarationError(
      `The argument ${key} has rules but no type to check them on. Write ${resolver.name}(type, …).`,
    );
  }
  return { ...step, typed: undefined };
}

/** Plans a handler's arguments, in their order. A `BindingResultOf` is no step: it gets its value with its argument. */
export function planSteps(declared: DeclaredArguments, route: BindOptions): RouteStep[] {
  const steps: RouteStep[] = [];
  const results: [key: string, of: string | undefined][] = [];
  for (const [key, declarations] of declared) {
    const resolver = resolverOf(key, declarations);
    if (resolver.resultOf) results.push([key, resolver.resultOf.key ?? steps.findLast(({ typed }) => typed)?.key]);
    else
      steps.push(
        planStep(
          key,
          resolver,
          declarations.filter((other) => other !== resolver),
          route,
        ),
      );
  }
  const bound = steps.filter(({ typed }) => typed);
  for (const [key, of] of results) {
    const step = bound.find((one) => one.key === of) ?? bound.find((one) => one.name === of);
    if (!step) {
      const keys = bound.map((one) => one.key).join(', ') || 'none';
      throw new DeclarationError(
        `The argument ${key} is the BindingResultOf "${of}", but the bound arguments are: ${keys}.`,
      );
    }
    step.resultKeys.push(key);
  }
  return steps;
}

function expectedFor(types: readonly (ResolvedType | undefined)[]): ExpectedPart {
  if (types.some(takesFiles)) return 'file';
  if (types.some((type) => !type || (leafType(type).kind === 'value' && ruleTypeName(leafType(type)) === undefined)))
    return 'any';
  return types.length > 0 ? 'text' : undefined;
}

/** Plans how a route reads a request. It is read once for all arguments, so each one's limits apply to that. */
export function planReading(args: readonly Argument[], { limits, uploads }: BindOptions): ReadingPlan {
  return {
    limits: withDefaultLimits(Object.assign({}, limits, ...args.map(({ options }) => options.limits))),
    uploads,
    expectedAt: (path) =>
      expectedFor(args.flatMap((argument) => argument.resolver.typesInForm?.(argument, path) ?? [])),
    claimed: new Set(args.flatMap((argument) => [...(argument.resolver.claims?.(argument) ?? [])])),
    takesBytes: args.some(takesBytes),
  };
}
