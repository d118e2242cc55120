import { inputOf, planStandalone } from '../binders/create-binder.js';
import type { BindingPlan } from '../binding/binding-plan.js';
import { formObjectInput } from '../binding/forms/form-object.js';
import type { Input } from '../binding/input.js';
import { type NotAFunction, type StandaloneOptions, splitArguments } from '../binding/options.js';
import { DeclarationError } from '../core/declaration-error.js';
import type { MaybePromise } from '../core/promises.js';
import { RequestError } from '../core/request-errors.js';
import type { JsonSchema } from '../declarations/constraint.js';
import { Valid } from '../declarations/markers.js';
import type { StandardResult } from '../interop/schemas/standard-schema.js';
import { standaloneSchema } from '../json-schema/json-schema.js';
import { inTarget } from '../json-schema/targets.js';
import { requestUse, responseUse } from '../json-schema/use.js';
import { withPresence } from '../model/presence.js';
import { presents } from '../model/standard-schemas.js';
import type { BindingResult } from '../results/binding-result.js';
import type { ElementAnnotation, Infer, TypeLike } from '../types/type.js';
import type { FormInput, JsonInput } from './input-types.js';
import { hasWireNames, isForm, keysAsSent, renamed } from './property-names.js';

type InputFormat = 'json' | 'form' | undefined;

/** The options of one call. `libraryOptions.locale` is a locale or an `Accept-Language` header. */
interface CallOptions {
  readonly libraryOptions?: Readonly<Record<string, unknown>> | undefined;
}

/** Writes a JSON Schema for the target `draft-2020-12`, `draft-07` or `openapi-3.0`. */
type SchemaConverter = (options: CallOptions & { readonly target: string }) => Record<string, unknown>;

/** A type as a Standard Schema and a Standard JSON Schema, both of version 1. */
export interface ModelSchema<Output, Input = unknown> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown, options?: CallOptions) => MaybePromise<StandardResult<Output>>;
    /** `input` describes what binds, and `output` what `toJson` writes. */
    readonly jsonSchema: { readonly input: SchemaConverter; readonly output: SchemaConverter };
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

/** What `standardSchema` takes beside the options of a binder. */
interface SchemaOptions<Format, IsPartial extends boolean> extends StandaloneOptions {
  /** Gives the schema an input type, and lets it take property names. `'form'` reads the values of a form library. */
  readonly input?: Format;
  readonly partial?: IsPartial;
}

type InputOf<T, Format, IsPartial extends boolean> = Format extends 'json'
  ? JsonInput<T, IsPartial>
  : Format extends 'form'
    ? FormInput<T, IsPartial>
    : unknown;

function converters(plan: BindingPlan, format: InputFormat): ModelSchema<unknown>['~standard']['jsonSchema'] {
  const input = (): JsonSchema => standaloneSchema(plan.slot, { ...requestUse(plan), isText: format === 'form' });
  const output = (): JsonSchema => standaloneSchema(withPresence(plan.slot, 'required'), responseUse());
  return { input: ({ target }) => inTarget(input(), target), output: ({ target }) => inTarget(output(), target) };
}

/** The interface has no other way to refuse a value than an issue. */
function limitAsIssue(error: unknown): StandardResult<never> {
  if (error instanceof RequestError && error.code === 'LimitExceeded')
    return { issues: [{ message: error.message, path: [] }] };
  throw error;
}

/**
 * Presents a type as a Standard Schema, for Nest, Hono, tRPC, form libraries and others. With no marker it is `Valid()`.
 * It answers at once unless an async rule is reached.
 */
export function standardSchema<
  T extends TypeLike,
  Format extends InputFormat = undefined,
  IsPartial extends boolean = false,
>(
  type: T,
  ...markersAndOptions: (
    | ElementAnnotation<NonNullable<Infer<T>>>
    | (SchemaOptions<Format, IsPartial> & NotAFunction)
    | undefined
  )[]
): ModelSchema<Infer<T>, InputOf<Infer<T>, NoInfer<Format>, NoInfer<IsPartial>>>;
export function standardSchema(type: TypeLike, ...markersAndOptions: unknown[]): ModelSchema<unknown> {
  const [markers, { input: format, ...options }] =
    splitArguments<SchemaOptions<InputFormat, boolean>>(markersAndOptions);
  if (format !== undefined && format !== 'json' && format !== 'form') {
    throw new DeclarationError("standardSchema: input must be 'json' or 'form'.");
  }
  const [plan, anyone] = planStandalone('standardSchema', type, [...markers, Valid(), options]);
  const takesProperties = format !== undefined && hasWireNames(plan.slot.type!);

  const read = (values: unknown): Input =>
    format === 'form' && !isForm(values) ? formObjectInput(values, plan) : inputOf(values, plan);

  function resultOf(result: BindingResult, sent: unknown): StandardResult<unknown> {
    if (!result.hasErrors()) return { value: result.target };
    const issues = result.allErrors.map(({ message, code, keys, steps }) => {
      return { message, path: takesProperties ? keysAsSent(steps, sent) : keys, code };
    });
    return { issues };
  }

  function validate(sent: unknown, { libraryOptions }: CallOptions = {}): MaybePromise<StandardResult<unknown>> {
    const locale = libraryOptions?.locale;
    const caller = typeof locale === 'string' ? { ...anyone, locale } : anyone;
    try {
      const result = plan.bindAndValidate(read(takesProperties ? renamed(sent, plan) : sent), caller, 'async');
      return result instanceof Promise
        ? result.then((one) => resultOf(one, sent), limitAsIssue)
        : resultOf(result, sent);
    } catch (error) {
      return limitAsIssue(error);
    }
  }

  const schema: ModelSchema<unknown> = {
    '~standard': { version: 1, vendor: 'bindwell', validate, jsonSchema: converters(plan, format) },
  };
  presents(schema, plan.slot.type!);
  return schema;
}
