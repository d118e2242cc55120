import * as b from 'bindwell';
import { describe, expect, test } from 'vitest';

describe('an async class-level rule that fails', () => {
  const failure = new TypeError('fetch failed');

  test.each([
    ['rejects', async () => Promise.reject(failure)],
    ['rejects after it read an absent field', async ({ name }: { name?: string }) => Promise.reject(name ?? failure)],
  ])('is a server error in a partial update, if it %s', async (_, validate) => {
    const Known = b.defineConstraint<{ name?: string }>({ name: 'Known', async: true, validate });
    @Known()
    class User {
      @b.Field(String) name?: string;
      @b.Field(b.Int) age?: number;
    }
    class Patch extends b.PartialType(User) {}
    await expect(b.createBinder(Patch, b.Valid()).async({ age: 1 })).rejects.toBe(failure);
    await expect(b.createBinder(User, b.Valid(), { partial: true }).async({ age: 1 })).rejects.toBe(failure);
  });
});

describe('no async rule runs on the elements of a collection that is too large', () => {
  let calls = 0;
  const Slow = b.defineConstraint<unknown>({ name: 'Slow', async: true, validate: async () => ++calls > 0 });
  class Line {
    @b.Field(String) @Slow() sku?: string;
  }
  const size = b.Size({ max: 2 });
  const texts = Array.from({ length: 600 }, (_, index) => `t${index}`);
  const lines = texts.map((sku) => ({ sku }));
  const byKey = Object.fromEntries(texts.map((text) => [text, text]));
  const Late = b.group('Late');

  test.each([
    ['a list', [b.Field(b.ListOf(String, Slow())), size], texts],
    ['a set', [b.Field(b.SetOf(String, Slow())), size], texts],
    ['a map', [b.Field(b.MapOf(String, Slow())), size], byKey],
    ["a record's keys", [b.Field(b.RecordOf(String, b.Keys(Slow()))), size], byKey],
    ['objects', [b.Field(b.ListOf(Line)), b.Valid(), size], lines],
    ['a list in a list', [b.Field(b.ListOf(b.ListOf(Line))), b.Valid(), size], lines.map((line) => [line])],
    ['a size under When', [b.Field(b.ListOf(Line)), b.Valid(), b.When(() => true, size)], lines],
    ['a size in AllOf', [b.Field(b.ListOf(Line)), b.Valid(), b.AllOf(size, b.NotNull())], lines],
    ['a size in another group', [b.Field(b.ListOf(Line)), b.Valid(), b.Size({ max: 2, groups: [Late] })], lines],
  ])('%s', async (_, declarations, items) => {
    const Order = b.defineModel(class Order {}, { items: declarations } as never);
    calls = 0;
    const result = await b.createBinder(Order, b.Validated(b.Default, Late)).async({ items });
    expect([result.errorCount, calls]).toEqual([1, 0]);
  });

  test.each([[[b.Default, Late]], [[Late, b.Default]]])('in a class with a GroupSequence %#', async (groups) => {
    @b.GroupSequence(groups)
    class Order {
      @b.Field(b.ListOf(Line)) @b.Valid() @size items?: Line[];
    }
    calls = 0;
    const result = await b.createBinder(Order, b.Valid()).async({ items: lines });
    expect([result.errorCount, calls]).toEqual([1, 0]);
  });

  test('at the root, and as a parameter', async () => {
    calls = 0;
    expect((await b.createBinder(b.ListOf(Line), b.Valid(), size).async(lines)).errorCount).toBe(1);
    const save = b.validated(async (_lines: object[]) => {}, {
      params: { _lines: [b.Field(b.ListOf(Line)), b.Valid(), size] },
    });
    await expect(save(lines)).rejects.toThrow('at most 2');
    expect(calls).toBe(0);
  });
});
