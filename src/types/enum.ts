import { typeMismatch } from './binding-failure.js';
import type { TypeDefinition } from './definition.js';
import { storedText } from './own-text.js';
import { type Type, TypeToken } from './type.js';
import { plainDigits } from './numbers/number-text.js';

/** Finds a choice by its exact spelling, else in any letter case if only one fits. */
export function choiceFinder<T>(spellings: readonly (readonly [unknown, T])[]): (sent: unknown) => T | undefined {
  const exact = new Map(spellings);
  const loose = new Map<string, T | undefined>();
  for (const [spelling, choice] of spellings) {
    const key = typeof spelling === 'string' ? spelling.toLowerCase() : undefined;
    if (key !== undefined) loose.set(key, loose.has(key) && loose.get(key) !== choice ? undefined : choice);
  }
  return (sent) =>
    exact.get(sent) ??
    (typeof sent === 'string' ? (exact.get(sent.trim()) ?? loose.get(plainDigits(sent).toLowerCase())) : undefined);
}

type EnumMember = readonly [name: string, value: string | number];

function enumMembers(source: unknown): EnumMember[] {
  const object = Object(source) as Record<string, unknown>;
  // A numeric enum also maps each number back to its name.
  const isReverse = (name: string, value: unknown): boolean =>
    typeof value === 'string' && typeof object[value] === 'number' && String(object[value]) === name;
  const members = Array.isArray(source)
    ? source.map((value: unknown) => [String(value), value])
    : Object.entries(object).filter(([name, value]) => !isReverse(name, value));
  if (members.length === 0 || members.some(([, value]) => typeof value !== 'string' && typeof value !== 'number')) {
    throw new TypeError(`EnumOf takes an enum, or an array of strings or numbers, that is not empty.`);
  }
  return members as unknown as EnumMember[];
}

function enumDefinition(members: readonly EnumMember[]): TypeDefinition {
  const values = [...new Set(members.map(([, value]) => value))];
  const valueSet = new Set<unknown>(values);
  const numberSpellings = members.flatMap(([name, value]) =>
    typeof value === 'number' ? [[name, value] as const, [String(value), value] as const] : [],
  );
  const find = choiceFinder<string | number>([...numberSpellings, ...values.map((value) => [value, value] as const)]);
  const choices = members.map(([name, value]) =>
    typeof value === 'number' && name !== String(value) ? `${name} (${value})` : value,
  );
  const mismatch = typeMismatch('Enum', { choices });
  const kinds = [...new Set(values.map((value) => typeof value))];
  return {
    name: 'Enum',
    isBuiltIn: true,
    checkedAs: numberSpellings.length === 0 ? 'String' : 'Enum',
    widerTypes: numberSpellings.length === 0 ? [] : ['Int', 'Number', 'String'],
    options: ['trim'],
    hasNoCommas: values.every((value) => !String(value).includes(',')),
    identity: JSON.stringify(members),
    isValue: (sent) => valueSet.has(sent) && !Object.is(sent, -0),
    convert: (sent) => find(sent) ?? mismatch,
    fromStored: storedText,
    jsonSchema: { ...(kinds.length === 1 && { type: kinds[0] }), enum: values },
  };
}

/** One member of a TypeScript enum, of a constant object or of an array. */
export function EnumOf<const T extends string | number>(members: readonly T[]): Type<T>;
export function EnumOf<const E extends Readonly<Record<string, string | number>>>(members: E): Type<E[keyof E]>;
export function EnumOf(members: object): Type {
  return new TypeToken({ kind: 'value', definition: () => enumDefinition(enumMembers(members)) });
}
