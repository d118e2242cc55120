import { scope, type } from 'arktype';
import { Field, Int, standardSchema, toJson } from 'bindwell';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import * as yup from 'yup';
import * as z from 'zod';
import * as z3 from 'zod3';

const row = { id: 1, hash: 'secret' };
const same = (value) => value;
const [Z, V, A] = [z.object({ id: z.number() }), v.object({ id: v.number() }), type({ id: 'number' })];
const yupWith = (hash) => yup.object({ id: yup.number(), hash });
const other = (validate) => ({ '~standard': { version: 1, vendor: 'other', validate } });

class Account {
  @Field(Int) id;
  @Field(String, { writeOnly: true }) hash;
}

test.each([
  ['a codec', z.codec(z.string(), Z, { decode: JSON.parse, encode: JSON.stringify })],
  ['a transform that is piped into an object', Z.transform(same).pipe(Z)],
  ['an object that is piped into anything', Z.pipe(z.any())],
  [
    'an object that is preprocessed, refined, branded and caught',
    z.preprocess(same, Z.refine(same).brand('x').catch(row)),
  ],
  ['a record with listed keys', z.partialRecord(z.enum(['id']), z.number())],
  ['a union with anything', z.union([Z, z.any()])],
  ['an intersection with anything', z.intersection(Z, z.any())],
  ['a union whose rules tell its branches apart', z.union([z.object({ hash: z.email() }), Z])],
  ["Valibot's async object", v.objectAsync({ id: v.number() })],
  ["Valibot's parsed JSON", v.pipe(v.string(), v.parseJson(), V)],
  ["ArkType's pipe into an object", A.pipe(same, A)],
  ["ArkType's keys by pattern", type({ id: 'number', '[/^x/]': 'string' })],
  ["ArkType's cyclic scope", scope({ node: { id: 'number', 'next?': 'node' } }).export().node],
  ["Yup's strip", yupWith(yup.string().strip())],
  ["Yup's strip under when", yupWith(yup.string().when('id', ([id], text) => text.strip(id === 1)))],
  ["Yup's strip under lazy", yupWith(yup.lazy(() => yup.string().strip()))],
  ['an unknown library that cuts', other(({ id }) => ({ value: { id } }))],
  ['standardSchema', standardSchema(Account)],
  ['z.promise', z.promise(Z)],
  ["Zod 3's promise", z3.promise(z3.object({ id: z3.number() }))],
  ['a member that is never there', Z.extend({ hash: z.never().optional() })],
  ['a member that is undefined', z3.object({ id: z3.number(), hash: z3.undefined() })],
  ['a loose object that forbids a member', v.looseObject({ hash: v.optional(v.never()) })],
  ["ArkType's never", type({ id: 'number', 'hash?': 'never' })],
  ["ArkType's undefined", type({ id: 'number', 'hash?': 'undefined' })],
  ['an instance of a model', z.instanceof(Account)],
  ["Valibot's instance of a model", v.instance(Account)],
  ["ArkType's instance of a model", type.instanceOf(Account)],
])('a row is cut by %s', (_, schema) => {
  expect(toJson(row, schema)).toBe('{"id":1}');
});

test.each([
  ['a transform of anything', z.any().transform(same)],
  ['a transform of a string', z.string().transform(JSON.parse)],
  ['a transform that renames', Z.transform(({ id }) => ({ key: id }))],
  ['an async transform', Z.transform(async (value) => value)],
  ['z.custom', z.custom()],
  ['an instance of a class that declares nothing', z.instanceof(Object)],
  ["Zod 3's instanceof", z3.instanceof(Object)],
  ['v.custom', v.custom(() => true)],
  ["ArkType's pipe of anything", type.unknown.pipe(same)],
  ["ArkType's pipe of an object, which keeps other keys", A.pipe((value) => ({ ...value }))],
  ["Yup's mixed with a transform", yup.mixed().transform(same)],
  ['an unknown library that passes the value on', other((value) => ({ value }))],
  ['an unknown library that is async', other(async () => ({ value: {} }))],
  ['a copy of what standardSchema gave', { '~standard': { ...standardSchema(Account)['~standard'] } }],
])('a row is refused by %s', (_, schema) => {
  expect(() => toJson(row, schema)).toThrow('cannot see the members');
});

test.each([z.any(), z.json(), z.looseObject({}), v.unknown(), type.unknown, yup.mixed()].map((one) => [one]))(
  'a schema that declares anything writes the whole row (case %#)',
  (schema) => {
    expect(toJson(row, schema)).toBe(JSON.stringify(row));
  },
);

test('a transform writes what has no members', () => {
  const made = z.string().transform(same);
  const value = { at: new Date(0), tags: ['a'], site: new URL('http://a.example/') };
  expect(toJson(value, z.object({ at: made, tags: made, site: made }))).toBe(JSON.stringify(value));
});

test('a value that fits no branch of a union is an error', () => {
  const union = z.union([z.object({ a: z.string() }), z.object({ b: z.string() })]);
  expect(() => toJson(row, union)).toThrow('fits no one branch');
});

test('a value that breaks the only branch that it can be meant for is written by that branch', () => {
  const tagged = z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('a'), state: z.enum(['old']) }),
    z.object({ kind: z.literal('b'), hash: z.string() }),
  ]);
  expect(toJson({ ...row, kind: 'a', state: 'new' }, tagged)).toBe('{"kind":"a","state":"new"}');
  expect(() => toJson({ ...row, kind: 'c' }, tagged)).toThrow('fits no one branch');
  const answer = z.union([z.object({ error: z.string() }), Z.extend({ name: z.string() })]);
  expect(toJson({ ...row, name: null }, answer)).toBe('{"id":1,"name":null}');
});

test('a transform that passes on a member that is declared as anything writes it', () => {
  const value = { ...row, extra: { a: { b: 1 } } };
  for (const extra of [z.any(), z.record(z.string(), z.unknown())])
    expect(toJson(value, Z.extend({ extra }).transform(same))).toBe('{"id":1,"extra":{"a":{"b":1}}}');
  expect(() => toJson(value, Z.extend({ extra: z.custom() }).transform(same))).toThrow('cannot see the members');
});

test('a member that is never there is left out whatever it holds', () => {
  for (const hash of [row, [row], new Map([['a', row]]), new Date(0), 1n])
    expect(toJson({ id: 1, hash }, Z.extend({ hash: z.never().optional() }))).toBe('{"id":1}');
});
