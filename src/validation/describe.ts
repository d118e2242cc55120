import type { Attributes } from '../declarations/constraint.js';
import type { FieldOptions } from '../declarations/field.js';
import type { Group } from '../declarations/groups.js';
import { modelOf } from '../model/model.js';
import type { ModelField } from '../model/model-fields.js';
import { type OneOfType, type Slot, isKeyedType } from '../model/resolved-type.js';
import type { Rule } from '../model/rule.js';
import { cascades } from '../model/slot.js';
import type { Class } from '../types/type.js';

/** One constraint, as it was declared. */
export interface ConstraintDescriptor {
  readonly code: string;
  readonly attributes: Attributes;
  readonly messageTemplate: string;
  readonly groups: readonly Group[];
  readonly payload: unknown;
  readonly async: boolean;
  /** Present if it stands in `When`. */
  readonly conditional?: true;
  /** The parts of `AnyOf`, `AllOf`, `NoneOf` or a constraint that reports as one. */
  readonly composedOf: readonly ConstraintDescriptor[];
}

/** What is declared on a property, or on the elements or keys of one. */
export interface ValueDescriptor {
  /** The name of the type, such as `Int`, `List` or `Address`, if it is known. */
  readonly type: string | undefined;
  readonly constraints: readonly ConstraintDescriptor[];
  readonly cascades: boolean;
  /** Present if `Valid` stands in `When`. */
  readonly cascadesConditionally?: true;
  /** Whether it may be absent, and may be `null`. Both are left out where only the constraints decide. */
  readonly optional?: boolean;
  readonly nullable?: boolean;
  /** For `OneOf`: the name of the class for each value of the discriminator. */
  readonly oneOf?: {
    readonly property: string;
    readonly choices: Readonly<Record<string, string>>;
    readonly default: string | undefined;
  };
  readonly groupConversions: readonly { readonly from: Group; readonly to: Group }[];
  readonly element?: ValueDescriptor;
  readonly key?: ValueDescriptor;
}

/** What is declared on a property. The options `aliases`, `separator`, `epoch` and `readOnly` are present if they are set. */
export interface FieldDescriptor
  extends ValueDescriptor, Pick<FieldOptions, 'aliases' | 'separator' | 'epoch' | 'readOnly'> {
  /** With the class's `Naming` applied. */
  readonly wireName: string;
}

/** What a class and its ancestors declare. */
export interface BeanDescriptor {
  readonly name: string;
  /** Present if the class is `RequiredByDefault` or a `Model`. */
  readonly requiredByDefault?: true;
  /** Present if its instances are made by a `Creator`. */
  readonly creator?: true;
  /** The class-level constraints. */
  readonly constraints: readonly ConstraintDescriptor[];
  readonly properties: Readonly<Record<string, FieldDescriptor>>;
  readonly defaultSequence: readonly Group[] | undefined;
}

const describeRule = ({
  code,
  attributes,
  template,
  groups,
  payload,
  isAsync,
  condition,
  parts,
}: Rule): ConstraintDescriptor => ({
  code,
  attributes,
  messageTemplate: template,
  groups: [...groups],
  payload,
  async: isAsync,
  ...(condition && { conditional: true }),
  composedOf: parts.map(describeRule),
});

const describeOneOf = ({ property, variants, defaultChoice }: OneOfType): ValueDescriptor['oneOf'] => ({
  property,
  choices: Object.fromEntries([...variants].map(([choice, { name }]) => [choice, name])),
  default: defaultChoice,
});

function describeSlot(slot: Slot): ValueDescriptor {
  const { type, mayBeAbsent, mayBeNull, presence } = slot;
  const statesPresence = !mayBeAbsent || !mayBeNull || Math.max(presence.optionalLevel, presence.partialLevel) >= 0;
  return {
    type: type?.name,
    constraints: slot.rules.map(describeRule),
    cascades: cascades(slot),
    ...(slot.marker?.condition && { cascadesConditionally: true }),
    ...(statesPresence && { optional: mayBeAbsent, nullable: mayBeNull }),
    ...(type?.kind === 'oneOf' && { oneOf: describeOneOf(type) }),
    groupConversions: [...slot.conversions].map(([from, to]) => ({ from, to })),
    ...(type?.kind === 'container' && { element: describeSlot(type.element) }),
    ...(isKeyedType(type) && { key: describeSlot(type.key) }),
  };
}

function describeField(field: ModelField): FieldDescriptor {
  const { aliases, separator, epoch } = field.options;
  return {
    ...describeSlot(field),
    wireName: field.wireName,
    ...(aliases && { aliases: [...aliases] }),
    ...(separator !== undefined && { separator }),
    ...(epoch && { epoch }),
    ...(field.isReadOnly && { readOnly: true }),
  };
}

/** What a class declares, as plain data. */
export function describeClass(type: Class): BeanDescriptor {
  const { name, rules, fields, isRequiredByDefault, hasCreator, defaultSequence } = modelOf(type);
  return {
    name,
    ...(isRequiredByDefault && { requiredByDefault: true }),
    ...(hasCreator && { creator: true }),
    constraints: rules.map(describeRule),
    properties: Object.fromEntries(fields.map((field) => [field.property, describeField(field)])),
    defaultSequence: defaultSequence && [...defaultSequence.groups],
  };
}
