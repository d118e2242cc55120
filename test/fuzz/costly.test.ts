// Input that the cost benchmark found too costly, or wrongly judged.
import { Field, Int, Json, ListOf, SetOf, UniqueElements, Valid, createBinder, defineModel } from 'bindwell';
import { expect, test } from 'vitest';

const formOf = (count, key) => new URLSearchParams(Array.from({ length: count }, (_, n) => [key(n), '1']));
const Sent = defineModel(class {}, { many: Field(Json) });

test('keys that make more than five objects for each allowed key are refused', () => {
  const form = formOf(2000, (n) => `many.k${n}${'.a'.repeat(40)}`);
  expect(() => createBinder(Sent)(form)).toThrow('more than 50000 objects and lists (the limit "keys")');
  expect(createBinder(Sent, { limits: { keys: 20_000 } })(form).hasErrors()).toBe(false);
});

test('deep keys that share their objects bind', () => {
  const { target } = createBinder(Sent)(formOf(2000, (n) => `many${'.a'.repeat(40)}.k${n}`));
  expect(JSON.stringify(target).match(/"1"/g)).toHaveLength(2000);
});

test('a large set of ordinary numbers binds, in order and without its repeats', () => {
  const numbers = Array.from({ length: 100_000 }, (_, n) => n * 65_536);
  expect([...createBinder(SetOf(Int))([...numbers, 0]).target].join() === numbers.join()).toBe(true);
});

test('two objects of a class are equal if neither has any of its fields', () => {
  const Line = defineModel(class {}, { sku: Field(String) });
  const Order = defineModel(class {}, { lines: [Field(ListOf(Line)), UniqueElements()] });
  const { fieldErrors } = createBinder(Order, Valid())({ lines: [{}, {}] });
  expect(fieldErrors.map(({ code }) => code)).toEqual(['UniqueElements']);
});
