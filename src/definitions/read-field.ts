import { lazy } from '../core/cache.js';
import { Field, type FieldOptions, fieldOptionNames } from '../declarations/field.js';
import { ConvertGroup, Keys, Valid } from '../declarations/markers.js';
import { Nullable, Optional } from '../declarations/presence-markers.js';
import { resolveType } from '../model/slot.js';
import { definitionOf, isKeyedType } from '../model/resolved-type.js';
import * as types from '../types/index.js';
import { nativeTypes } from '../types/natives.js';
import { type Class, type TypeLike, TypeToken } from '../types/type.js';
import type { Cursor } from './cursor.js';
import { type ReadAnnotation, type RuleReader, slotOf } from './read-rules.js';

/** What a field of a definition can refer to. */
export interface Names {
  readonly rules: RuleReader;
  readonly model: (name: Cursor) => Class;
  readonly hasModel: (name: string) => boolean;
}

/** A field, as its definition declares it. */
export interface ReadField {
  readonly type: TypeLike;
  readonly options: FieldOptions;
  readonly annotations: readonly ReadAnnotation[];
}

type MakeContainer = (element: TypeLike, ...rules: ReadAnnotation[]) => TypeLike;

const valueTypes = lazy(() => {
  const tokens = [...nativeTypes.values(), ...Object.values(types)].filter((one) => one instanceof TypeToken);
  return new Map(tokens.map((token) => [definitionOf(resolveType(token, 'a type'))?.dataName, token as TypeLike]));
});

const containers = new Map<string, MakeContainer>(
  Object.entries({ list: types.ListOf, set: types.SetOf, map: types.MapOf, record: types.RecordOf }),
);

/** A model's name wins, so that a new built-in type does not change what a stored definition means. */
function namedType(at: Cursor, names: Names): TypeLike {
  const name = at.text();
  return (names.hasModel(name) ? undefined : valueTypes().get(name)) ?? names.model(at);
}

function oneOfType(at: Cursor, names: Names): TypeLike {
  at.object(['property', 'choices', 'default']);
  const choices = at.at('choices').entries();
  const variants = Object.fromEntries(choices.map(([choice, name]) => [choice, names.model(name)]));
  const options = at.at('default').isAbsent ? {} : { default: at.at('default').text() };
  return types.OneOf(at.at('property').text(), variants, options);
}

const enumType = (at: Cursor): TypeLike => types.EnumOf(at.items().map(({ value }) => value as string));

const composites = new Map(Object.entries({ enum: enumType, oneOf: oneOfType }));

function readType(at: Cursor, names: Names, elementRules?: (element: TypeLike) => ReadAnnotation[]): TypeLike {
  if (at.isAbsent) at.fail('is required.');
  if (typeof at.value === 'string') return namedType(at, names);
  const entries = at.entries();
  const [key, inside] = entries.length === 1 ? entries[0]! : ['', at];
  const container = containers.get(key);
  if (container) {
    const element = readType(inside, names);
    return container(element, ...(elementRules?.(element) ?? []));
  }
  const read =
    composites.get(key) ?? at.fail('must be a name, or have one key: enum, oneOf, list, set, map or record.');
  const type = read(inside, names);
  inside.attempt(() => resolveType(type, 'the type'));
  return type;
}

function fieldType(at: Cursor, names: Names): TypeLike {
  const bare = resolveType(readType(at.at('type'), names), 'the type');
  for (const place of [at.at('each'), at.at('eachNullable')]) {
    if (!place.isAbsent && bare.kind !== 'container') place.fail('needs a list, a set, a map or a record.');
  }
  if (!at.at('eachKey').isAbsent && !isKeyedType(bare)) at.at('eachKey').fail('needs a map or a record.');
  return readType(at.at('type'), names, (element) => {
    const keyRules = names.rules.constraints(at.at('eachKey'), String);
    return [
      ...names.rules.constraints(at.at('each'), element),
      ...(at.at('eachNullable').flag() ? [Nullable()] : []),
      ...(keyRules.length > 0 ? [Keys(...keyRules)] : []),
    ];
  });
}

/** A model that restates a field gives all of its options anew, except those that protect it, which hold until set to false. */
function fieldOptions(at: Cursor): FieldOptions {
  const inherited = ['readOnly', 'writeOnly'];
  const restated = fieldOptionNames.filter((key) => !inherited.includes(key));
  for (const key of ['name', 'format', 'locale', 'epoch', 'description']) if (!at.at(key).isAbsent) at.at(key).text();
  const aliases = at.at('aliases');
  return {
    ...Object.fromEntries(restated.map((key) => [key, at.at(key).value ?? undefined])),
    aliases: aliases.isAbsent ? undefined : aliases.items().map((alias) => alias.text()),
    trim: at.at('trim').flag(),
    ...Object.fromEntries(inherited.filter((key) => !at.at(key).isAbsent).map((key) => [key, at.at(key).flag()])),
  };
}

const flags = { valid: Valid, optional: Optional, nullable: Nullable };
const otherKeys = ['type', 'constraints', 'when', 'convertGroup', 'each', 'eachKey', 'eachNullable', 'default'];

/** Reads all of a field but its default. */
export function readField(at: Cursor, names: Names): ReadField {
  const { rules } = names;
  at.object([...otherKeys, ...Object.keys(flags), ...fieldOptionNames]);
  const type = fieldType(at, names);
  const options = fieldOptions(at);
  const conditionals = at.at('when').items();
  const conversions = at.at('convertGroup').entries();
  const annotations = [
    Field(type, options),
    ...rules.constraints(at.at('constraints'), type),
    ...conditionals.map((item) => rules.conditional(item, type)),
    ...Object.entries(flags).flatMap(([key, make]) => (at.at(key).flag() ? [make()] : [])),
    ...conversions.map(([from, to]) => ConvertGroup(rules.group(to.named(from)), rules.group(to))),
  ];
  at.attempt(() => slotOf('the field', type, annotations));
  return { type, options, annotations };
}
