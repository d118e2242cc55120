import type { ErrorLocation } from '../../results/binding-result.js';
import type { ObjectError } from '../../results/field-error.js';
import type { Input } from '../../binding/input.js';
import { type NotAFunction, splitArguments } from '../../binding/options.js';
import { DeclarationError, refuseUnknownOptions } from '../../core/declaration-error.js';
import type { MaybePromise } from '../../core/promises.js';
import { isPlainObject } from '../../core/values.js';
import { annotation, findDeclaration } from '../../declarations/annotation.js';
import type { ResolvedType } from '../../model/resolved-type.js';
import { isStandardSchema } from '../../interop/schemas/standard-schema.js';
import type { RouteDoc } from '../route-options.js';
import type { WebRequest } from '../web-request.js';
import type { Argument } from './argument.js';
import type { BodyOptions, Resolver, ResolverContext, ResolverDeclaration, ResolverFactory } from './resolver.js';

/** Where OpenAPI can have a parameter. */
export type ParameterPlace = 'query' | 'path' | 'header' | 'cookie';

/** What a resolver adds to the routes that use it. */
export interface ResolverDoc extends RouteDoc {
  /** OpenAPI's parameter objects, for what `resolve` reads. */
  readonly parameters?: readonly Readonly<Record<string, unknown>>[];
}

/** What a resolver can add to an operation in OpenAPI. */
export interface OperationBuilder {
  parameter(place: ParameterPlace, argument: Argument): void;
  /** The fields of a class, in the path, and in the query or a form. */
  model(argument: Argument): void;
  body(argument: Argument, mediaTypes: readonly string[]): void;
  /** A part of a multipart body. */
  part(argument: Argument): void;
}

/** All that is known about one source of arguments. The members that are marked internal are for the built-in ones. */
export interface ResolverDefinition<R = never, T = unknown> {
  /** Names it in errors for the programmer. */
  readonly name: string;
  /** Gives the value. It may be async, and what it throws goes to the host. */
  resolve?(request: R, context: ResolverContext): T;
  /** Where the value is sent, for the `in` of its errors. */
  readonly in?: ErrorLocation['in'];
  /** Added in OpenAPI to each route that uses it. */
  readonly doc?: ResolverDoc;

  /** @internal In place of `resolve`: reads what was sent for an argument that has a type. */
  read?(request: WebRequest, argument: Argument, stored?: object): MaybePromise<Input>;
  /** @internal Makes the argument from the value that was bound, which may have errors. */
  finish?(bound: unknown): unknown;
  /** @internal In place of `resolve`: gives the host's response, with which a controller's method may answer by itself. */
  readonly givesResponse?: boolean;
  /** @internal Whether its model is bindwell's own, which the user's `initBinder` must not restrict or validate. */
  readonly skipsInitBinder?: boolean;
  /** @internal The options that it takes beyond those of every resolver. */
  readonly options?: readonly string[];
  /** @internal Throws for a type or options that it cannot serve. */
  verify?(type: ResolvedType, options: BodyOptions, where: string): void;
  /** @internal Whether the argument is a whole object, and not one named value whose errors start with its name. */
  isWhole?(type: ResolvedType): boolean;
  /** @internal Whether it finds its value without the argument's name. */
  readonly ignoresName?: boolean;
  /** @internal The first names of the keys that an argument takes, which a model beside it then leaves alone. */
  claims?(argument: Argument): Iterable<string>;
  /** @internal The types that an argument has under a key of a form. Absent if it reads no form. */
  typesInForm?(argument: Argument, path: readonly string[]): readonly (ResolvedType | undefined)[];
  /** @internal Where the value that an error is about was sent, or should have been, if `in` cannot tell. */
  locate?(request: WebRequest, argument: Argument, error: ObjectError): ErrorLocation;
  /** @internal Shows an argument in OpenAPI. */
  describe?(operation: OperationBuilder, argument: Argument): void;
}

/** What `defineResolver` makes. With no type it gives what `resolve` gives; with one, that is bound and checked. */
export type CustomResolverFactory<T> = ((
  options?: { readonly name?: string } & NotAFunction & NotAType,
) => Resolver<T>) &
  ResolverFactory;

/** Keeps a type from passing as options. */
type NotAType = { readonly '~standard'?: never };

function declarationFor(resolver: ResolverDefinition, given: readonly unknown[]): ResolverDeclaration {
  const [first, ...rest] = given;
  const hasNoType = given.length === 0 || (isPlainObject(first) && !isStandardSchema(first));
  if (!resolver.read && hasNoType) return { kind: 'resolver', resolver, typed: undefined, options: first ?? {} };
  if (findDeclaration(first))
    throw new DeclarationError(`${resolver.name} takes a type before its rules: ${resolver.name}(type, Valid()).`);
  const [annotations, options] = splitArguments<BodyOptions>(rest);
  return { kind: 'resolver', resolver, typed: { type: first, annotations }, options };
}

/** Makes the function by which a resolver is used. */
export const resolverFactory = <F = ResolverFactory>(resolver: ResolverDefinition): F =>
  ((...given: unknown[]) => annotation(declarationFor(resolver, given))) as F;

/** Makes a source of arguments of your own: Spring's `HandlerMethodArgumentResolver`. */
export function defineResolver<R, T>(
  definition: ResolverDefinition<R, T> & { resolve(request: R, context: ResolverContext): T },
): CustomResolverFactory<Awaited<T>> {
  if (typeof definition?.name !== 'string' || typeof definition.resolve !== 'function') {
    throw new DeclarationError(
      "defineResolver needs a name and a function: defineResolver({ name: 'CurrentUser', resolve }).",
    );
  }
  refuseUnknownOptions(`The resolver ${definition.name}`, definition, ['name', 'resolve', 'in', 'doc']);
  return resolverFactory(definition);
}
