import { emittedMetadata, sampleOf } from '../../declarations/reflection.js';
import { allDeclarations, lineage } from '../../declarations/store.js';
import type { Class } from '../../types/type.js';
import { type StoreName, addEntry, readTransformer, storedFor } from './transformer.js';

// The copies go into the other libraries' own stores, so that `instanceToPlain` and `validate` see them too.

/** Which properties of a class another class takes over. */
export interface PropertySelection {
  readonly includes: (property: string) => boolean;
  /** Whether each of them may be absent. */
  readonly isPartial?: boolean | undefined;
}

interface ValidationMetadata {
  readonly propertyName: string;
  readonly groups?: readonly string[];
  readonly always?: boolean;
}

interface ValidationStorage {
  getTargetValidationMetadatas(type: Class, schema: string, always: boolean, strict: boolean): ValidationMetadata[];
  addValidationMetadata(metadata: object): void;
}

/** class-validator shares its store through this global, which exists once one of its decorators has run. */
const validationStorage = (): ValidationStorage | undefined =>
  (globalThis as { classValidatorMetadataStorage?: ValidationStorage }).classValidatorMetadataStorage;

/** The name of the condition that lets a property of a partial class be absent. */
export const PARTIAL_CONDITION = 'partial';

const isPresent = (_: unknown, value: unknown): boolean => value !== undefined;

function copyRules(rules: readonly ValidationMetadata[], target: Class, { isPartial }: PropertySelection): void {
  const storage = validationStorage();
  for (const rule of rules) {
    storage!.addValidationMetadata({ ...rule, target });
    if (!isPartial) continue;
    // It is in the groups of the rule and no others, since any decorator puts a property on a group's whitelist.
    const { propertyName, groups, always } = rule;
    const optional = { type: 'conditionalValidation', name: PARTIAL_CONDITION, constraints: [isPresent] };
    storage!.addValidationMetadata({ ...optional, target, propertyName, groups, always });
  }
}

/** The properties of a class that class-transformer's or class-validator's decorators name. */
export const foreignProperties = (type: Class): string[] => [
  ...readTransformer(type, 'toClass').properties.keys(),
  ...(validationStorage()?.getTargetValidationMetadatas(type, '', true, false) ?? []).map((rule) => rule.propertyName),
];

function copyTransformerEntries(source: Class, target: Class, property: string): void {
  const entriesIn = (name: StoreName): object[] =>
    lineage(source).flatMap((one) => storedFor<object | object[]>(name, one).get(property) ?? []);
  for (const name of ['_typeMetadatas', '_exposeMetadatas', '_excludeMetadatas'] as const) {
    const entry = entriesIn(name).at(-1);
    if (entry) addEntry(name, target, property, { ...entry, target });
  }
  // Within one class the transforms run from the last to the first, and a parent's run before its child's.
  const transforms = lineage(source)
    .toReversed()
    .flatMap((one) => storedFor<object[]>('_transformMetadatas', one).get(property) ?? [])
    .map((entry) => ({ ...entry, target }));
  if (transforms.length > 0) addEntry('_transformMetadatas', target, property, transforms);
}

/**
 * Makes what class-transformer, class-validator and `emitDecoratorMetadata` say of some properties of `source` hold for
 * `target` too. What `@Exclude()` on the whole of `source` hides is excluded by name, since a subclass inherits only that.
 */
export function copyForeignDeclarations(source: Class, target: Class, selection: PropertySelection): void {
  const rules = validationStorage()?.getTargetValidationMetadatas(source, '', true, false) ?? [];
  const [toClass, toPlain] = [readTransformer(source, 'toClass'), readTransformer(source, 'toPlain')];
  const properties = new Set([
    ...allDeclarations(source).flatMap(({ members }) => [...members.keys()]),
    ...rules.map(({ propertyName }) => propertyName),
    ...toClass.properties.keys(),
    ...(toClass.excludesOthers ? Object.keys(sampleOf(source)) : []),
  ]);
  const { defineMetadata } = Reflect as { defineMetadata?: (...args: unknown[]) => void };
  for (const property of [...properties].filter((one) => selection.includes(one))) {
    copyTransformerEntries(source, target, property);
    const emitted = emittedMetadata('design:type', source.prototype, property);
    if (emitted) defineMetadata?.('design:type', emitted, target.prototype, property);
    if (!toClass.excludesOthers) continue;
    const [toClassOnly, toPlainOnly] = [toClass, toPlain].map(
      (one) => one.properties.get(property)?.isExcluded ?? true,
    );
    const options = toClassOnly && toPlainOnly ? {} : { toClassOnly, toPlainOnly };
    if (toClassOnly || toPlainOnly)
      addEntry('_excludeMetadatas', target, property, { target, propertyName: property, options });
  }
  copyRules(
    rules.filter(({ propertyName }) => selection.includes(propertyName)),
    target,
    selection,
  );
}
