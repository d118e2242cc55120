import { expect, test } from 'vitest';
import * as b from 'bindwell';

const { describe } = b.createValidator();
class Card extends b.Model({ number: String }) {}

test('a description says what may be absent and what may be null', () => {
  const { requiredByDefault, properties } = describe(
    b.Model({ id: b.Int, age: [b.Int, b.Optional()], marks: [b.ListOf(b.Int, b.Nullable()), b.Nullable()] }),
  );
  expect(requiredByDefault).toBe(true);
  expect(properties).toMatchObject({
    id: { optional: false, nullable: false, constraints: [{ code: 'NotNull' }] },
    age: { optional: true, nullable: false },
    marks: { optional: false, nullable: true, element: { nullable: true } },
  });
});

test('a description marks what stands in When', () => {
  const type = b.Model({ card: [Card, b.Optional(), b.Nullable(), b.When(() => true, b.NotNull(), b.Valid())] });
  expect(describe(type).properties.card).toMatchObject({
    constraints: [{ code: 'NotNull', conditional: true }],
    cascades: true,
    cascadesConditionally: true,
  });
});

test('a description has the options for reading, and the choices of OneOf', () => {
  const type = b.Model({
    seen: b.Field(b.ListOf(Date), { aliases: ['at'], separator: false, epoch: 'seconds' }),
    pay: b.OneOf('kind', { card: Card }, { default: 'card' }),
    wait: [b.Duration, b.DurationMax('1m')],
  });
  expect(describe(type).properties).toMatchObject({
    seen: { aliases: ['at'], separator: false, epoch: 'seconds' },
    pay: { oneOf: { property: 'kind', choices: { card: 'Card' }, default: 'card' } },
    wait: { type: 'Duration', constraints: [{ code: 'NotNull' }, { code: 'DurationMax' }] },
  });
});

test('a plain field of a lenient class is described by its constraints alone', () => {
  const type = b.defineModel(class Note {}, { text: b.Field(String) });
  expect(describe(type).properties.text).toStrictEqual({
    type: 'String',
    constraints: [],
    cascades: false,
    groupConversions: [],
    wireName: 'text',
  });
});

test('a description knows readOnly, Naming and Creator', () => {
  @b.Naming('snake_case')
  @b.Creator()
  class Account {
    @b.Field(String, { readOnly: true }) createdBy?: string;
    constructor(fields: object) {
      Object.assign(this, fields);
    }
  }
  expect(describe(Account)).toMatchObject({
    creator: true,
    properties: { createdBy: { readOnly: true, wireName: 'created_by' } },
  });
});
