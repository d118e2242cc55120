import { type MetadataStorage, getMetadataStorage } from 'class-validator';
import type { Metadata } from '../../compat/built-in-rules.js';
import { memoize } from '../../core/cache.js';
import { classOf, hasMembers, isPlainObject } from '../../core/values.js';
import { Default, Group, flatten, withAncestors } from '../../declarations/groups.js';
import { allDeclarations } from '../../declarations/store.js';
import { findField, modelOf } from '../../model/model.js';
import type { ModelField } from '../../model/model-fields.js';
import { classFor, elementType } from '../../model/resolved-type.js';
import type { Class } from '../../types/type.js';

/** A class that checks values for class-validator, with its name and its instance. */
export type ValidatorEntry = ReturnType<MetadataStorage['getTargetValidatorConstraints']>[number];

/** A decorator that checks a value. */
export interface PropertyCheck {
  readonly metadata: Metadata;
  readonly validator: ValidatorEntry;
  /** The place of its error among those of the property. */
  readonly order: number;
}

/** The decorators of one property that count for some groups. */
export interface PropertyRules {
  readonly property: string;
  /** `ValidateIf` and `IsOptional`. */
  readonly conditions: readonly Metadata[];
  /** The checks with `each` come last, so that a list that is too long has failed before them. */
  readonly checks: readonly PropertyCheck[];
  readonly nested: Metadata | undefined;
  readonly isPromised: boolean;
}

/** The rules of a class by property. Its keys are class-validator's whitelist. */
export type ClassRules = ReadonlyMap<string, PropertyRules>;

/** With no groups, class-validator runs every rule. */
export const NO_HINTS: readonly unknown[] = [];

function propertyRules(property: string, all: readonly Metadata[]): PropertyRules {
  const ofType = (type: string): Metadata[] => all.filter((metadata) => metadata.type === type);
  const checks = [...ofType('isDefined'), ...ofType('customValidation')]
    .flatMap((metadata) =>
      getMetadataStorage()
        .getTargetValidatorConstraints(metadata.constraintCls)
        .map((validator) => ({ metadata, validator })),
    )
    .map(({ metadata, validator }, order) => ({ metadata, validator, order }));
  return {
    property,
    conditions: ofType('conditionalValidation'),
    checks: [...checks.filter(({ metadata }) => !metadata.each), ...checks.filter(({ metadata }) => metadata.each)],
    nested: ofType('nestedValidation').at(-1),
    isPromised: ofType('promiseValidation').length > 0,
  };
}

/** Text hints, and the names of groups, are class-validator's groups. `Default` brings in the rules that have none. */
function readRules(type: Class, hints: readonly unknown[]): ClassRules {
  const groups = withAncestors(flatten(hints.filter((hint) => hint instanceof Group)));
  const names = [
    ...hints.filter((hint) => typeof hint === 'string'),
    ...groups.filter((one) => one !== Default).map(String),
  ];
  const all = getMetadataStorage().getTargetValidationMetadatas(type, '', groups.includes(Default), false, names);
  const on = (property: string): Metadata[] => all.filter(({ propertyName }) => propertyName === property);
  return new Map(all.map(({ propertyName }) => [propertyName, propertyRules(propertyName, on(propertyName))]));
}

const rulesByHints = memoize((hints: readonly unknown[]) => memoize((type: Class) => readRules(type, hints)));

/** The rules of a class and its ancestors that count for a marker's hints. */
export const rulesOf = (type: Class, hints: readonly unknown[]): ClassRules =>
  rulesByHints(hints.length > 0 ? hints : NO_HINTS)(type);

/** Whether class-validator or bindwell has a decorator anywhere on a class. */
export const isDecorated = (type: Class): boolean =>
  rulesOf(type, NO_HINTS).size > 0 || allDeclarations(type).length > 0;

/** The field of a property, if it has one. */
export const fieldOf = (type: Class, property: string): ModelField | undefined => findField(modelOf(type), property);

/** The class whose rules hold for an object under `ValidateNested`: its own, or else the one that its field declares. */
export function nestedClass(value: object, field: ModelField | undefined): Class | undefined {
  const own = classOf(value);
  if (isDecorated(own)) return own;
  // A plain object that a transform returned stays plain, as it does for class-validator.
  if (!field || !hasMembers(value) || (field.transform && isPlainObject(value))) return undefined;
  const declared = classFor(elementType(field.type), value);
  return declared && isDecorated(declared) ? declared : undefined;
}
