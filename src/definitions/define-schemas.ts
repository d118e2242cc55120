import { verifyBindable } from '../binding/converters/planner.js';
import { refuseUnknownOptions } from '../core/declaration-error.js';
import { Default, type Group } from '../declarations/groups.js';
import { rootSlot } from '../model/slot.js';
import { Cursor, type Registry, registry } from './cursor.js';
import { DefinedClass, type DefinedModel } from './defined-class.js';
import { readBase } from './read-base.js';
import { type OwnConstraints, RuleReader } from './read-rules.js';
import type { SchemaData } from './schema-data.js';

/** What `defineSchemas` makes, by the names in the definition. */
export interface Schemas<D extends SchemaData = SchemaData> {
  readonly models: Record<keyof D['models'], DefinedModel>;
  readonly groups: Record<keyof NonNullable<D['groups']> | 'Default', Group>;
}

/** What `defineSchemas` takes beside the definition. */
export interface SchemaOptions {
  /** Your own constraints from `defineConstraint`: a list, or an object whose keys are their names in definitions. */
  readonly constraints?: OwnConstraints;
}

/** This list cannot grow, since a stored definition may have a model with the name of a newer type. */
const reservedNames = ['string', 'int', 'number', 'bigint', 'decimal', 'boolean', 'date', 'localDate', 'file', 'json'];

function readGroups(section: Cursor, rules: RuleReader): Record<string, Group> {
  const groups: Record<string, Group> = Object.assign(Object.create(null), { Default });
  for (const [name, at] of section.entries()) {
    if (name === 'Default' && at.entries().length > 0)
      at.fail("cannot be redefined here. Use a model's groupSequence.");
    groups[name] = rules.group(at.named(name));
  }
  return groups;
}

function verifyUsable(type: DefinedModel, at: Cursor): void {
  at.attempt(() => verifyBindable(rootSlot('the model', type, [])));
  try {
    void new type();
  } catch (cause) {
    at.fail('has a default that contains the model itself.', cause);
  }
}

function readModels(section: Cursor, rules: RuleReader): Record<string, DefinedModel> {
  const given = section.object();
  const defined = registry(section, 'model', (name, at) => {
    if (reservedNames.includes(name)) at.fail('has the name of a built-in type. Rename it.');
    return new DefinedClass(name, at);
  });
  const extended: Registry<DefinedModel> = registry(section, 'model', (name, at) => {
    const own = defined(at.named(name));
    if (!at.at('extends').isAbsent) own.extend(readBase(at.at('extends'), extended));
    return own.type;
  });
  const names = {
    rules,
    model: (name: Cursor) => defined(name).type,
    hasModel: (name: string) => Object.hasOwn(given, name),
  };
  const references = section.entries().map(([name, at]) => at.named(name));
  for (const name of references) defined(name).declare(names);
  for (const name of references) extended(name);
  for (const name of references) defined(name).plan();
  const models: Record<string, DefinedModel> = Object.create(null);
  for (const name of references) {
    models[name.text()] = defined(name).type;
    verifyUsable(defined(name).type, name);
  }
  return models;
}

/** Makes classes and groups from definitions that are known only at run time. Throws a `SchemaDefinitionError` for a bad one. */
export function defineSchemas<const D extends SchemaData>(definition: D, options: SchemaOptions = {}): Schemas<D> {
  refuseUnknownOptions('defineSchemas', options, ['constraints']);
  const root = new Cursor(definition, '');
  const rules = new RuleReader(root.at('groups'), options.constraints ?? []);
  const groups = readGroups(root.at('groups'), rules);
  return { models: readModels(root.at('models'), rules), groups } as Schemas<D>;
}
