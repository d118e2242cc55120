import type { Attributes } from '../model/constraint.js';
import type { Group } from '../model/groups.js';
import { modelOf } from '../model/model.js';
import { isKeyedType } from '../model/resolved-type.js';
import type { Rule } from '../model/rule.js';
import { type Slot, cascades } from '../model/slot.js';
import type { Class } from '../types/type.js';

/** One constraint, as it was declared. */
export interface ConstraintDescriptor {
  readonly code: string;
  readonly attributes: Attributes;
  readonly messageTemplate: string;
  readonly groups: readonly Group[];
  readonly payload: unknown;
  readonly async: boolean;
  /** The parts of `AnyOf`, `AllOf`, `NoneOf` or a constraint that reports as one. */
  readonly composedOf: readonly ConstraintDescriptor[];
}

/** What is declared on a property, or on the elements or keys of one. */
export interface ValueDescriptor {
  /** The name of the type, such as `Int`, `List` or `Address`, if it is known. */
  readonly type: string | undefined;
  readonly constraints: readonly ConstraintDescriptor[];
  readonly cascades: boolean;
  readonly groupConversions: readonly { readonly from: Group; readonly to: Group }[];
  readonly element?: ValueDescriptor;
  readonly key?: ValueDescriptor;
}

/** What a class and its ancestors declare. */
export interface BeanDescriptor {
  readonly name: string;
  /** The class-level constraints. */
  readonly constraints: readonly ConstraintDescriptor[];
  readonly properties: Readonly<Record<string, ValueDescriptor & { readonly wireName: string }>>;
  readonly defaultSequence: readonly Group[] | undefined;
}

const describeRule = ({ code, attributes, template, groups, payload, isAsync, parts }: Rule): ConstraintDescriptor => ({
  code,
  attributes,
  messageTemplate: template,
  groups: [...groups],
  payload,
  async: isAsync,
  composedOf: parts.map(describeRule),
});

function describeSlot(slot: Slot): ValueDescriptor {
  const { type } = slot;
  return {
    type: type?.name,
    constraints: slot.rules.map(describeRule),
    cascades: cascades(slot),
    groupConversions: [...slot.conversions].map(([from, to]) => ({ from, to })),
    ...(type?.kind === 'container' && { element: describeSlot(type.element) }),
    ...(isKeyedType(type) && { key: describeSlot(type.key) }),
  };
}

export function describeClass(type: Class): BeanDescriptor {
  const { name, rules, fields, defaultSequence } = modelOf(type);
  return {
    name,
    constraints: rules.map(describeRule),
    properties: Object.fromEntries(
      fields.map((field) => [field.property, { ...describeSlot(field), wireName: field.wireName }]),
    ),
    defaultSequence: defaultSequence && [...defaultSequence.groups],
  };
}
