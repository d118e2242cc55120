import type { Members } from '../../core/values.js';
import type { Create } from '../../declarations/creator.js';
import type { FieldOptions } from '../../declarations/field.js';
import type { ForeignField } from '../../model/field-type.js';
import type { Model } from '../../model/model.js';
import type { ModelField } from '../../model/model-fields.js';
import type { ResolvedType } from '../../model/resolved-type.js';
import type { Rule } from '../../model/rule.js';
import type { BindingFailure } from '../../types/binding-failure.js';
import type { TypeDefinition } from '../../types/definition.js';
import type { GroupSet } from '../../validation/order.js';
import type { BindingContext, Convert } from '../binding-context.js';
import type { Scope } from '../restrictions/scope.js';

/** The built-in tests that are tried on a value as it is bound. */
export interface EarlyChecks {
  readonly rules: readonly Rule[];
  readonly element?: EarlyChecks | undefined;
  /** The groups that the object in the value is checked for. */
  readonly groupSet?: GroupSet | undefined;
}

/** Whether the checks go on into the elements or the fields of the value. */
export const checksInside = (checks: EarlyChecks | undefined): boolean => Boolean(checks?.element ?? checks?.groupSet);

/** How one value is bound: that of an argument, a field or an element. */
export interface ValuePlan {
  readonly type: ResolvedType;
  readonly scope: Scope;
  /** Gives the converter. That is made on first use, since a class may contain itself. */
  readonly converter: () => Convert;
  /** The built-in tests that generated code tries as it binds the value. */
  readonly checks: EarlyChecks | undefined;
  /** The type's definition, if generated code may call that in place of `converter`. */
  readonly direct?: TypeDefinition | undefined;
  /** For `coerce: false`: gives the failure for JSON that is of the wrong type. */
  readonly wrongType?: ((sent: unknown) => BindingFailure | undefined) | undefined;
  /** For a JSON number whose own digits are known. */
  readonly convertLiteral?: ((literal: string, context: BindingContext) => unknown) | undefined;
  /** The class's plan, if `converter` does nothing but run that. */
  readonly bean?: (() => BeanBinding) | undefined;
  /** Gives what the type itself makes of `nothing`, such as a schema's default, or else what `otherwise` gives. */
  readonly whenAbsent?: ((context: BindingContext, nothing: unknown, otherwise: () => unknown) => unknown) | undefined;
}

/** The planner's `planValue`, for the code that it calls. */
export type PlanValue = (
  type: ResolvedType,
  options: FieldOptions,
  scope: Scope,
  checks?: EarlyChecks,
  rules?: readonly Rule[],
) => ValuePlan;

/** How one field is bound. */
export interface FieldPlan {
  readonly field: ModelField;
  readonly value: ValuePlan;
  /** The plan for a value that has nothing of the request in it. */
  readonly unrestricted: () => ValuePlan;
  /** For a field whose type depends on the data, or on class-validator's groups. */
  readonly choose: ((sent: unknown, source: Members, bean: Members, context: BindingContext) => ValuePlan) | undefined;
  /** Under the bridge, for a field that has `choose`: whether it has a rule in the groups of a binding. */
  readonly isWhitelisted?: (context: BindingContext) => boolean;
  /** Under the bridge: strips or refuses what is not on the whitelist in what a transform has made. */
  readonly applyWhitelist?: (made: TransformOutput, context: BindingContext) => void;
  /** For the discriminator of a `OneOf`: the choice that was made. */
  readonly choice: string | undefined;
  /** The scope of the object that has the field. */
  readonly owner: Scope;
  readonly ownerType: ResolvedType;
}

/** What a `@Transform` has made. */
export interface TransformOutput {
  readonly value: unknown;
  readonly depth: number;
  /** The object that the field of a stored target held before. */
  readonly stored: object | undefined;
}

/** A field of another library, which has a say in how it is bound. */
export interface BridgedField extends ForeignField {
  plan(usual: FieldPlan): FieldPlan;
}

/** How the instances of one class are bound. */
export interface BeanBinding {
  readonly model: Model;
  readonly scope: Scope;
  readonly fields: readonly FieldPlan[];
  readonly knownKeys: ReadonlySet<string>;
  /** For a class with `Creator`: makes the instance from its bound fields. */
  readonly create: Create | undefined;
  /** For `partial`: gives the function that makes an instance with no defaults. */
  readonly emptyInstance: () => () => Members;
  /** A discriminator that the instance gets although its class does not declare it. */
  readonly tag: { readonly property: string; readonly choice: string } | undefined;
  /** The class-level tests that generated code tries. */
  readonly checks: readonly Rule[];
  readonly converter: () => Convert;
}

/** Converts the value that `holder` has under `key`. With no `holder`, it is the whole input. */
export function convertMember(
  plan: ValuePlan,
  sent: unknown,
  holder: unknown,
  key: string | number,
  context: BindingContext,
  depth: number,
  existing?: object,
): unknown {
  if (sent === undefined || sent === null) return sent;
  const failure = context.coerces || context.input.isForm ? undefined : plan.wrongType?.(sent);
  if (failure) return context.reject(sent, failure);
  const literal =
    typeof sent === 'number' && plan.convertLiteral ? context.input.literalOf(sent, holder, key) : undefined;
  return literal === undefined
    ? plan.converter()(sent, context, depth, existing)
    : plan.convertLiteral!(literal, context);
}
