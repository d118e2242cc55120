// A row for each container, for the rules that read a whole one, and for the features of a route.
import { gzipSync } from 'node:zlib';
import * as b from 'bindwell';
import { Field, Int, ListOf, NotNull, Valid } from 'bindwell';
import { z } from 'zod';
import {
  type Attempt,
  encoded,
  bytesFor,
  fill,
  form,
  formList,
  formPairs,
  json,
  jsonEntries,
  jsonList,
  repeated,
  textParts,
} from './bodies.js';
import { type Annotations, type Subject, many, modelOf } from './subject.js';

const fieldNames = Array.from({ length: 20 }, (_, n) => `f${n}`);
const twentyFields = (...rules: Annotations) =>
  modelOf(Object.fromEntries(fieldNames.map((key) => [key, [Field(Int), ...rules]])));

const name = (index: number): string => `k${index.toString(36)}`;
const nested = (open: string, inside: string, close: string): string => open.repeat(60) + inside + close.repeat(60);
/** V8 hashes a text of this length by its length alone. */
const longText = (index: number): string => String(index).padStart(16_384, 'k');

class Tree {}
b.defineModel(Tree, { a: [Field(() => Tree), Valid()], n: [Field(Int), b.Min(1)], admin: Field(Boolean) });
const trees = many(Field(ListOf(Tree)), Valid());

const emptyObjects = jsonList('many `{}`', () => '{}', true);
const treeAttempts = [
  emptyObjects,
  jsonList('many objects 60 deep', () => nested('{"a":', '{}', '}'), true),
  jsonList('many errors 60 deep', () => nested('{"a":', '{"n":0}', '}')),
  formPairs('many keys 45 deep', (n) => `many[${n}]${'.a'.repeat(44)}.n=1`),
  formPairs('as many objects as keys may make', (n) => `many[${n}]${'.a'.repeat(n % 100 ? 4 : 3)}.n=1`, true),
  textParts('many names 45 deep', (n) => [`many[${n}]${'.a'.repeat(44)}.n`, '1']),
];

const unknownKeys = [
  jsonEntries('many unknown keys', (n) => `"${name(n)}":1`),
  jsonEntries('long unknown keys', (n) => `"${longText(n)}":1`),
  formPairs('many unknown keys 45 deep', (n) => `many.${name(n)}${'.a'.repeat(44)}=1`),
  formPairs('keys of escapes', (n) => `many.${name(n)}${'%C3%A9+'.repeat(13)}=%FF`),
];

const errorsUnder = (unit: string): Attempt => ({
  title: `JSON, 100 errors under one huge key of \`${unit}\``,
  make: (share) =>
    json(`{"many":{"${'[]'.repeat(64)}${repeated(unit, bytesFor(share) - 600)}":[${Array(100).fill('"x"')}]}}`),
});

const keyAttempts = [
  jsonEntries('many keys', (n) => `"${name(n)}":[]`, true),
  jsonEntries('many numbers as keys', (n) => `"${n * 9973}":[]`, true),
  jsonEntries('long keys', (n) => `"${longText(n)}":["x"]`),
  errorsUnder('k'),
  errorsUnder('[].'),
  formPairs('many keys', (n) => `many[${name(n)}]=1`, true),
  { title: 'form, one huge key of `[`', make: (share: number) => form(`many${repeated('[', bytesFor(share))}=1`) },
];

const unique = (id: string, type: b.TypeLike, ...attempts: Attempt[]): Subject => ({
  id: `UniqueElements-${id}`,
  model: many(Field(ListOf(type)), b.UniqueElements(), ...(type === Tree ? [Valid()] : [])),
  attempts,
});

const multiplesOf2To64 = jsonList('multiples of 2^64', (n) => `"${BigInt(n) << 64n}"`, true);

const gzippedMismatches: Attempt = {
  title: 'JSON, many mismatches in gzip',
  make(share) {
    const body = jsonList('', () => '{"n":"x"}').make(share);
    return encoded(body, 'gzip', gzipSync(body.content));
  },
};

/** Undoes the hash that V8 gives a small integer, which has no seed. */
function integerWithHash(hash: number): number {
  let value = Math.imul(hash ^ (hash >>> 16), 0xc8de0639);
  for (const shift of [4, 8, 16]) value ^= value >>> shift;
  value = Math.imul(value, 0xcccccccd);
  for (const shift of [12, 24]) value ^= value >>> shift;
  return Math.imul(value + 1, 0xbfff7fff);
}

const collidingInts = jsonList('numbers whose hashes collide', (n) => String(integerWithHash((n << 16) | (n >> 16))));

const endingWith = (title: string, item: string, last: string): Attempt => ({
  title: `JSON, many \`${item}\` and then 100 ${title}`,
  make: (share) => json(`{"many":[${fill(bytesFor(share) - 1100, () => item)},${Array(100).fill(last)}]}`),
});
const lastOnesInvalid = [endingWith('mismatches', '{}', '{"n":"x"}'), endingWith('violations', '{}', '{"n":0}')];

const twinLists: Attempt = {
  title: 'JSON, two equal lists',
  isValid: true,
  make(share) {
    const list = fill(bytesFor(share) / 2, () => '{}');
    return json(`{"many":{"a":[${list}],"b":[${list}]}}`);
  },
};

const lists = Field(b.RecordOf(ListOf(Int)));
const validator = b.createValidator({
  messages: { en: { typeMismatch: '{0} cannot be {validatedValue}', 'Min.n': '{0} is low' } },
});
const lookUp = b.Check(async () => true, { async: true });
const ones = [jsonList('many `1`', () => '1'), formList('many `1`', () => '1')];

export const structures: readonly Subject[] = [
  { id: 'class', model: trees, attempts: [...treeAttempts, gzippedMismatches] },
  {
    id: 'class-wide',
    model: many(Field(ListOf(twentyFields(b.Min(1)))), Valid()),
    attempts: [emptyObjects, formPairs('many objects', (n) => `many[${n}].f0=1`, true)],
  },
  {
    id: 'class-required',
    model: many(Field(ListOf(twentyFields(NotNull()))), Valid()),
    attempts: [jsonList('many `{}`', () => '{}')],
  },
  {
    id: 'Model-wide',
    model: many(
      Field(ListOf(b.Model(Object.fromEntries(fieldNames.map((key) => [key, Field(Int, { default: 1 })]))))),
      Valid(),
    ),
    attempts: [emptyObjects],
  },
  {
    id: 'class-exact',
    model: many(Field(ListOf(modelOf({ n: [Field(b.Decimal)], a: [Field(b.Json)] })))),
    attempts: [
      jsonList('many exact numbers', () => '{"n":1.0}', true),
      jsonList('exact numbers that nothing wants', () => `{"n":1.0,"a":${nested('[', '1.0', ']')}}`, true),
      formPairs('JSON text in every key', (n) => `many[${n}]={"n":1.0,"a":[${Array(18).fill('1.0')}]}`, true),
    ],
  },
  {
    id: 'schema',
    model: many(Field(ListOf(z.object({ n: z.number().optional() })))),
    attempts: [emptyObjects, jsonList('many `1`', () => '1')],
  },
  {
    id: 'lookup',
    model: many(Field(ListOf(b.defineType({ name: 'Owner', async: true, convert: async (id) => id })))),
    attempts: ones,
  },
  {
    id: 'OneOf',
    model: many(Field(ListOf(b.OneOf('k', { a: Tree, b: twentyFields() }))), Valid()),
    attempts: [
      jsonList('many variants', () => '{"k":"b"}', true),
      jsonList('many `{}`', () => '{}'),
      formPairs('many variants', (n) => `many[${n}].k=b`, true),
    ],
  },
  {
    id: 'ListOf',
    model: many(Field(ListOf(ListOf(Int)))),
    attempts: [
      jsonList('many `[]`', () => '[]', true),
      formPairs('indexes in reverse', (n) => `many[${9999 - n}][0]=1`),
      formPairs('gaps in every list', (n) => `many[${n}][250]=1`),
    ],
  },
  {
    id: 'SetOf',
    model: many(Field(b.SetOf(String))),
    attempts: [
      jsonList('many texts', (n) => `"${name(n)}"`, true),
      jsonList('long texts', (n) => `"${longText(n)}"`, true),
    ],
  },
  { id: 'SetOf-BigInt', model: many(Field(b.SetOf(BigInt))), attempts: [{ ...multiplesOf2To64, isValid: false }] },
  {
    id: 'SetOf-Int',
    model: many(Field(b.SetOf(Int))),
    attempts: [jsonList('many numbers', String, true), collidingInts],
  },
  { id: 'SetOf-class', model: many(Field(b.SetOf(Tree)), Valid()), sendsErrors: true, attempts: lastOnesInvalid },
  { id: 'MapOf', model: many(Field(b.MapOf(ListOf(Int), b.Keys(b.NotBlank())))), attempts: keyAttempts },
  { id: 'RecordOf', model: many(lists), attempts: keyAttempts },
  {
    id: 'Json',
    model: many(Field(b.Json)),
    attempts: [
      emptyObjects,
      jsonList('many lists 60 deep', () => nested('[', '', ']'), true),
      jsonList('many shapes', (n) => `{"${name(n)}":1}`, true),
      ...unknownKeys,
      {
        title: 'JSON, one endless nesting',
        make: (share) => json(`${repeated('[', bytesFor(share) / 2)}${repeated(']', bytesFor(share) / 2)}`),
      },
    ],
  },
  unique('Int', Int, jsonList('many numbers', String, true), ...ones),
  unique('BigInt', BigInt, multiplesOf2To64),
  unique(
    'String',
    String,
    jsonList('long texts', (n) => `"${longText(n)}"`, true),
  ),
  unique(
    'Date',
    Date,
    jsonList('many dates', (n) => String(1e12 + n), true),
  ),
  unique(
    'class',
    Tree,
    jsonList('many objects', (n) => `{"n":${n + 1}}`, true),
    jsonList('many `{}`', () => '{}'),
    jsonList('many objects 60 deep', (n) => nested('{"a":', `{"n":${n + 1}}`, '}'), true),
  ),
  unique(
    'Json',
    b.Json,
    jsonList('many lists 60 deep', (n) => nested('[', String(n), ']'), true),
  ),
  {
    id: 'Same',
    model: many(Field(b.defineModel(twinModel(), {}, b.Same({ field: 'a', comparingField: 'b' }))), Valid()),
    attempts: [twinLists],
  },
  { id: 'async-after-Size', model: many(Field(ListOf(Int, lookUp)), b.Size({ max: 10 })), attempts: ones },
  { id: 'unknown-ignored', model: many(Field(Tree), Valid()), attempts: unknownKeys },
  {
    id: 'unknown-rejected',
    model: many(Field(Tree), Valid()),
    options: { unknownFields: 'reject' },
    attempts: unknownKeys,
  },
  { id: 'bundle', model: many(lists), options: { validator }, attempts: keyAttempts },
  { id: 'bundle-deep', model: trees, options: { validator }, attempts: treeAttempts },
  { id: 'fieldErrors', model: many(lists), sendsErrors: true, attempts: keyAttempts },
  {
    id: 'disallowed',
    model: trees,
    options: { initBinder: (binder) => binder.setDisallowedFields('*.admin', 'many[*].a.*.secret') },
    attempts: [
      ...treeAttempts,
      jsonList('many disallowed fields', () => '{"admin":1}', true),
      jsonList('many disallowed fields 60 deep', () => nested('{"admin":1,"a":', '{}', '}'), true),
    ],
  },
  {
    id: 'allowed',
    model: many(lists),
    options: { initBinder: (binder) => binder.setAllowedFields('many[*k*k*z]') },
    attempts: keyAttempts,
  },
  {
    id: 'required',
    model: trees,
    options: { initBinder: (binder) => binder.setRequiredFields('many[*].n') },
    attempts: [jsonList('many `{}`', () => '{}'), jsonList('many objects', () => '{"n":1}', true)],
  },
  {
    id: 'registerConverter',
    model: many(Field(ListOf(Int))),
    options: { initBinder: (binder) => binder.registerConverter(Int, Number) },
    attempts: [jsonList('many `"1"`', () => '"1"', true), formList('many `1`', () => '1', true)],
  },
];

function twinModel(): new () => object {
  return modelOf({ a: [Field(b.Json)], b: [Field(b.Json)] });
}
