import { DeclarationError } from '../core/declaration-error.js';
import type { ElementAnnotation, FitsAnyType } from '../types/type.js';
import { type Annotation, type AnnotationCalls, annotation, declarationsOf } from './annotation.js';
import { Default, Group, groupList } from './groups.js';
import type { MethodValidation } from './method-markers.js';
import type { Condition } from './constraint.js';
import type { Declaration } from './store.js';

/** What `Valid`, `Validated` and `NotValidated` declare. */
export interface MarkerDeclaration {
  readonly kind: 'marker';
  readonly name: 'Valid' | 'Validated' | 'NotValidated';
  readonly hints: readonly unknown[];
  /** From `When`: validation goes on into the value only if this holds for the object that has the field. */
  readonly condition?: Condition | undefined;
  readonly methods?: MethodValidation;
}

/** What `ConvertGroup` declares. */
export interface ConvertGroupDeclaration {
  readonly kind: 'convertGroup';
  readonly from: Group;
  readonly to: Group;
}

/** What `GroupSequence` declares. */
export interface GroupSequenceDeclaration {
  readonly kind: 'groupSequence';
  readonly groups: readonly Group[];
}

/** What `Keys` declares. */
export interface KeysDeclaration {
  readonly kind: 'keys';
  readonly declarations: readonly Declaration[];
}

/** Says whether, and with which hints, something is validated. */
export type Marker = Annotation;

/** What `Valid()` gives. */
export interface ValidMarker extends AnnotationCalls<unknown>, FitsAnyType {}

const marker = (name: MarkerDeclaration['name']): Marker =>
  annotation<Marker, MarkerDeclaration>({ kind: 'marker', name, hints: [] });

/** Validates an argument, or carries validation on into a field, a parameter or a return value. */
export const Valid = (): ValidMarker => marker('Valid') as ValidMarker;

/** What `Validated` declares on a value. */
export function validatedDeclaration(hints: readonly unknown[]): MarkerDeclaration {
  if (hints.includes(undefined)) {
    throw new DeclarationError('Validated was given undefined. Define the group before it is used.');
  }
  return { kind: 'marker', name: 'Validated', hints: hints.flat() };
}

/** Says that leaving something unvalidated is meant, which silences the warning. */
export const NotValidated = (): Marker => marker('NotValidated');

/** The groups among a marker's hints. Other hints are for the user's own validators. */
export function groupsAmong(hints: readonly unknown[]): readonly Group[] {
  const groups = hints.filter((hint) => hint instanceof Group);
  return groups.length > 0 ? groups : [Default];
}

/** Beside `Valid`: where `from` is being validated, the nested value is validated for `to`. */
export function ConvertGroup(from: Group, to: Group): Annotation;
export function ConvertGroup(conversion: { from?: Group; to: Group }): Annotation;
export function ConvertGroup(first: Group | { from?: Group; to: Group }, second?: Group): Annotation {
  const pair = first instanceof Group ? [first, second] : [first?.from ?? Default, first?.to];
  const [from, to] = groupList('The two arguments of ConvertGroup', pair) as [Group, Group];
  return annotation<Annotation, ConvertGroupDeclaration>({ kind: 'convertGroup', from, to });
}

/** Redefines `Default` for a class as a sequence, in which `Default` stands for the rules that name no group. */
export const GroupSequence = (groups: readonly Group[]): Annotation<object> =>
  annotation<Annotation<object>, GroupSequenceDeclaration>({
    kind: 'groupSequence',
    groups: groupList('The argument of GroupSequence', groups),
  });

/** Among the rules of `MapOf` or `RecordOf`: rules for each key. */
export const Keys = (...rules: ElementAnnotation<string>[]): ElementAnnotation<unknown> =>
  annotation<Annotation, KeysDeclaration>({ kind: 'keys', declarations: declarationsOf('Keys', rules) });
