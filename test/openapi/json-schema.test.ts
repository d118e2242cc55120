import { Ajv2020 } from 'ajv/dist/2020.js';
import { toJsonSchema } from 'bindwell/openapi';
import fc from 'fast-check';
import * as z from 'zod';
import { cases } from '../support/random-models.js';
import {
  Decimal,
  DecimalMin,
  Field,
  Int,
  Keys,
  Length,
  MapOf,
  Max,
  NotNull,
  OneOf,
  Past,
  Same,
  Valid,
  Validated,
  createBinder,
  defineSchemas,
  defineType,
} from 'bindwell';
import { expect, test } from 'vitest';
import { model, warnings } from '../support/outcomes.js';

const compile = (schema) => new Ajv2020({ strictTypes: false, validateFormats: false }).compile(schema);

test('Ajv and the binder agree on well-typed JSON', () => {
  warnings();
  const counts = { true: 0, false: 0 };
  fc.assert(
    fc.property(cases(), fc.boolean(), ({ definition, names, sent }, partial) => {
      const { models, groups } = defineSchemas(definition);
      const chosen = names.map((name) => groups[name]);
      const accepts = compile(toJsonSchema(models.Root, { groups: chosen, partial }));
      const binder = createBinder(models.Root, Validated(...chosen), { partial });
      for (const input of sent) {
        expect(accepts(input), JSON.stringify(input)).toBe(!binder(input).hasErrors());
        counts[accepts(input)]++;
      }
    }),
    { seed: 7, numRuns: 150 },
  );
  expect(Math.min(counts.true, counts.false)).toBeGreaterThan(150);
});

test('a schema has wire names, defaults, and in words what it cannot express', () => {
  @Same({ field: 'price', comparingField: 'size' })
  class Item {
    @Field(Int, { name: 'page_size', description: 'Rows.', example: 5 }) @NotNull() @Max(9) size = 3;
    @Field(Decimal) @NotNull() @DecimalMin('0.01') price;
    @Field(Date) @Past() made;
  }
  expect(toJsonSchema(Item)).toEqual({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: 'Item',
    type: 'object',
    description: 'Same: price must be the same as size.',
    required: ['price'],
    properties: {
      page_size: { type: 'integer', maximum: 9, default: 3, description: 'Rows.', examples: [5] },
      price: { anyOf: expect.any(Array), description: 'DecimalMin: must be at least 0.01.' },
      made: { type: ['string', 'null'], format: 'date-time', description: 'Past: must be in the past.' },
    },
  });
});

test('OneOf, keys and foreign schemas are written', () => {
  class Card {
    @Field(Int) @NotNull() number;
  }
  const Tree = z.object({
    name: z.string(),
    get below() {
      return z.array(Tree);
    },
  });
  const type = model({
    pay: [Field(OneOf('kind', { card: Card, gift: Card })), Valid()],
    map: Field(MapOf(Int, Keys(Length({ max: 1 })))),
    tree: Field(Tree),
  });
  const accepts = compile(toJsonSchema(type, { unknownFields: 'reject' }));
  const inputs = [
    { pay: { kind: 'gift', number: 1 }, map: { a: 1 }, tree: { name: '', below: [] } },
    { pay: { kind: 'cash', number: 1 } },
    { pay: { kind: 'card' } },
    { map: { ab: 1 } },
    { tree: { name: '', below: [{}] } },
    { other: 1 },
  ];
  expect(inputs.map((input) => accepts(input))).toEqual([true, false, false, false, false, false]);
});

test.each([['7'], [7], [7.5], [true], [{ id: 7 }]])(
  'the schema of a lookup agrees with the binder on %j',
  async (id) => {
    const Shelf = defineType({ name: 'Shelf', async: true, convert: async (text) => ({ id: text }) });
    class Book {
      @Field(Shelf) shelf;
    }
    const result = await createBinder(Book).async({ shelf: id });
    expect(compile(toJsonSchema(Book))({ shelf: id })).toBe(!result.hasErrors());
  },
);
