import { Validator } from '@seriousme/openapi-schema-validator';
import Ajv from 'ajv';
import Ajv2020 from 'ajv/dist/2020.js';
import * as b from 'bindwell';
import { toJsonSchema } from 'bindwell/openapi';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';

class Address extends b.Model({ zipCode: [b.Field(String, { name: 'zip_code' }), b.Size({ min: 5 })] }) {}
class Topic extends b.Model({ title: String, replies: [b.ListOf(() => Topic), b.Optional(), b.Valid()] }) {}
class User extends b.Model({
  id: b.Field(b.Int, { readOnly: true }),
  fullName: [b.Field(String, { name: 'full_name' }), b.NotBlank()],
  password: b.Field(String, { writeOnly: true }),
  email: [String, b.Optional(), b.Email()],
  age: [b.Int, b.Optional(), b.Positive()],
  nick: [String, b.Optional(), b.Nullable()],
  home: [b.Field(Address, { name: 'home_address', description: 'Where' }), b.Optional(), b.Nullable(), b.Valid()],
  others: [b.ListOf(Address), b.Optional(), b.Valid()],
  pair: [z.tuple([z.string(), z.number()]), b.Optional()],
  topic: [Topic, b.Optional(), b.Valid()],
}) {}

const standard = (...args) => b.standardSchema(...args)['~standard'];
const pathsOf = ({ issues = [] }) => issues.map(({ path }) => path.join('.'));
const valid = { full_name: 'Al', password: 'x' };

describe('the JSON Schema', () => {
  const { jsonSchema, validate } = standard(User);
  const bodies = [
    valid,
    {},
    { ...valid, age: 0 },
    { ...valid, age: 1, nick: null, home_address: null },
    { ...valid, email: null },
    { ...valid, home_address: { zip_code: '1' } },
    { ...valid, others: [{ zip_code: '12345' }] },
    { ...valid, pair: ['a', 1] },
    { ...valid, pair: [1, 'a'] },
    { ...valid, topic: { title: 'a', replies: [{}] } },
  ];

  test.each([
    ['draft-2020-12', Ajv2020],
    ['draft-07', Ajv],
  ])('for %s agrees with validate', (target, Checker) => {
    const accepts = new Checker({ strictTypes: false, strictTuples: false, validateFormats: false }).compile(
      jsonSchema.input({ target }),
    );
    expect(bodies.map((body) => accepts(body))).toEqual(bodies.map((body) => !validate(body).issues));
  });

  test('for 2020-12 is that of toJsonSchema', () => {
    expect(jsonSchema.input({ target: 'draft-2020-12' })).toEqual(toJsonSchema(User));
  });

  test.each(['input', 'output'])('of the %s is valid in an OpenAPI 3.0 document', async (side) => {
    const { definitions, ...root } = jsonSchema[side]({ target: 'openapi-3.0' });
    const schemas = JSON.parse(
      JSON.stringify({ root, ...definitions }).replaceAll('#/definitions/', '#/components/schemas/'),
    );
    const document = { openapi: '3.0.3', info: { title: 't', version: '1' }, paths: {}, components: { schemas } };
    expect(await new Validator().validate(document)).toEqual({ valid: true });
    expect(Object.keys(definitions)).toEqual(['Topic']);
    expect(root.properties).toMatchObject({
      age: { type: 'integer', minimum: 0, exclusiveMinimum: true },
      nick: { type: 'string', nullable: true },
    });
  });

  test('of the output has readOnly fields, and that of the input writeOnly ones', () => {
    const required = (side) => jsonSchema[side]({ target: 'draft-07' }).required;
    expect([required('input'), required('output')]).toEqual([
      ['full_name', 'password'],
      ['id', 'full_name'],
    ]);
  });

  test('follows the markers and options', () => {
    const written = standard(User, { partial: true, unknownFields: 'reject' }).jsonSchema.input({ target: 'draft-07' });
    expect([written.required, written.additionalProperties, written.properties.id]).toEqual([
      undefined,
      false,
      { readOnly: true },
    ]);
  });

  test('leaves a default that looks like a schema as it is', () => {
    const type = b.Model({ rule: b.Field(b.Json, { default: { type: ['a', 'null'], const: 1 } }) });
    const { properties } = standard(type).jsonSchema.input({ target: 'openapi-3.0' });
    expect(properties.rule.default).toEqual({ type: ['a', 'null'], const: 1 });
  });

  test('refuses an unknown target', () => {
    expect(() => jsonSchema.input({ target: 'draft-04' })).toThrow('Use draft-2020-12, draft-07, openapi-3.0');
  });
});

describe.each(['json', 'form'])("with input: '%s'", (input) => {
  const { validate } = standard(User, { input });

  test('property names bind at every depth, as wire names do', () => {
    const byProperty = { fullName: 'Al', password: 'x', home: { zipCode: '12345' }, others: [{ zipCode: '54321' }] };
    const byWire = { ...valid, home_address: { zip_code: '12345' }, others: [{ zip_code: '54321' }] };
    expect([validate(byProperty).value, validate(byWire).value]).toEqual([byProperty, byProperty]);
  });

  test('an issue has the names that were sent, and else property names', () => {
    expect(pathsOf(validate({ password: 'x', home: { zipCode: '1' }, others: [{ zip_code: '1' }] }))).toEqual([
      'fullName',
      'home.zipCode',
      'others.0.zip_code',
    ]);
  });

  test('the keys of a map stay as they are, and a OneOf is chosen by its property', () => {
    class Card extends b.Model({
      payKind: b.Field(String, { name: 'kind' }),
      cardNo: b.Field(String, { name: 'no' }),
    }) {}
    const type = b.Model({ pay: [b.OneOf('kind', { card: Card }), b.Valid()], at: [b.RecordOf(Address), b.Valid()] });
    const sent = { pay: { payKind: 'card', cardNo: '1' }, at: { zipCode: { zipCode: '12345' } } };
    expect(standard(type, { input }).validate(sent).value).toEqual(sent);
  });

  test('a value that contains itself is an issue', () => {
    const topic = { title: 'a', replies: [] };
    topic.replies.push(topic);
    expect(validate({ ...valid, topic }).issues).toMatchObject([{ message: expect.stringContaining('depth') }]);
  });

  test("a property that is another field's wire name is refused", () => {
    const type = b.Model({ a: b.Field(String, { name: 'b' }), b: b.Field(String, { name: 'c' }) });
    expect(() => standard(type, { input })).toThrow('Rename one of them');
  });
});

test('with no input, a property name does not bind', () => {
  expect(pathsOf(standard(User).validate({ fullName: 'Al', password: 'x' }))).toEqual(['full_name']);
});

test('a form has no value in an untouched box, and paths for keys', () => {
  const { validate } = standard(User, { input: 'form' });
  const expected = { fullName: 'Al', password: 'x', home: { zipCode: '12345' } };
  const sent = { fullName: 'Al', password: 'x', email: '', 'home.zipCode': '12345' };
  expect(validate({ ...sent, age: NaN }).value).toEqual(expected);
  expect(validate(new URLSearchParams({ ...sent, age: '' })).value).toEqual(expected);
});

test.each([
  ['an instance', () => new User()],
  ['a query from Fastify', () => Object.create(Object.create(null))],
])('%s is read like a plain object', (_, create) => {
  const expected = { fullName: 'Al', password: 'x', home: { zipCode: '12345' } };
  const home = Object.assign(new Address(), expected.home);
  const read = (input, members) => standard(User, { input }).validate(Object.assign(create(), members)).value;
  expect(read('json', { ...expected, home })).toEqual(expected);
  expect(read('form', { ...expected, home, email: '', age: NaN })).toEqual(expected);
});

test('a form may be a list of rows', () => {
  const { validate } = standard(b.ListOf(User), { input: 'form' });
  const row = { fullName: 'Al', password: 'x' };
  expect(validate([{ ...row, email: '', age: NaN }]).value).toEqual([row]);
  expect(pathsOf(validate([row, { ...row, fullName: '' }]))).toEqual(['1.fullName']);
  expect(validate([]).value).toEqual([]);
});

test("a call's locale words only that call", () => {
  const { validate } = standard(b.Int, b.Min(2), { locale: 'fr' });
  const messages = [{ libraryOptions: { locale: 'de' } }, undefined].map(
    (options) => validate(1, options).issues[0].message,
  );
  expect(messages).toEqual(['muss mindestens 2 betragen', expect.stringContaining('doit')]);
});

test('an unknown input is refused', () => {
  expect(() => standard(User, { input: 'xml' })).toThrow("input must be 'json' or 'form'");
});

test('an empty box is no value for a field that no rule asks for, unless that would bring back a default', () => {
  class Contact {
    motto = 'Hello';
  }
  b.defineModel(Contact, { name: b.NotBlank(), email: b.Email({ strict: true }), motto: b.Field(String) });
  const sent = { name: 'Al', email: '', motto: '' };
  expect(standard(b.ListOf(Contact), { input: 'form' }).validate([sent]).value).toEqual([{ name: 'Al', motto: '' }]);
  expect(standard(Contact, { input: 'form', partial: true }).validate({ email: '' }).value).toEqual({ email: null });
  expect(pathsOf(standard(Contact, { input: 'form' }).validate({ name: '', email: 'x' }))).toEqual(['name', 'email']);
  expect(pathsOf(standard(Contact, { input: 'json' }).validate(sent))).toEqual(['email']);
});

test("an empty box is no value for an optional field with another library's schema", () => {
  const { validate } = standard(b.Model({ name: String, email: [z.email(), b.Optional()] }), { input: 'form' });
  expect(validate({ name: '', email: '' }).value).toEqual({ name: '' });
});

test('an object or a row whose boxes are all empty is still there', () => {
  const Note = b.Model({ text: [String, b.Optional()] });
  const { validate } = standard(b.Model({ note: Note, rows: b.ListOf(Note) }), { input: 'form' });
  const expected = { note: {}, rows: [{ text: 'a' }, {}] };
  expect(validate({ note: { text: '' }, rows: [{ text: 'a' }, { text: '' }] }).value).toEqual(expected);
  expect(validate({ 'note.text': '', 'rows.0.text': 'a', 'rows.1.text': '' }).value).toEqual(expected);
});
