import { Check, Field, Int, Model, NotNull, Optional, Valid, When, createBinder } from 'bindwell';
import { describe, expect, test } from 'vitest';
import { brief, model, warnings } from '../support/outcomes.js';

describe('under partial, a condition that throws', () => {
  const Address = Model({ city: String, zip: String });
  const binderWith = (condition) =>
    createBinder(
      Model({
        tags: String,
        address: Address,
        note: [
          String,
          Optional(),
          When(
            condition,
            Check(() => false),
          ),
        ],
      }),
      Valid(),
      {
        partial: true,
      },
    );

  test('does not hold if it read an absent field, at any depth', () => {
    expect(brief(binderWith((it) => it.tags.length)({ note: 'a' }))).toEqual([]);
    expect(brief(binderWith((it) => it.address.city.length)({ note: 'a', address: { zip: '1' } }))).toEqual([]);
  });

  test('is a server error if it read none, although some are absent', () => {
    expect(() => binderWith((it) => it.note.misspelt())({ note: 'a' })).toThrow('misspelt');
    expect(() => binderWith((it) => it.misspelt.length)({ note: 'a' })).toThrow(TypeError);
  });

  test('is a server error if it throws an error of its own', () => {
    const bind = binderWith((it) => {
      throw new Error(`no ${it.tags}`);
    });
    expect(() => bind({ note: 'a' })).toThrow('no undefined');
  });

  test('may use private members, and leaves the object as it was', () => {
    class Order {
      #least = 1;
      @Field(String) tags;
      @Field(Int) @When((it) => it.isTagged, NotNull()) count;
      get isTagged() {
        return this.#least <= this.tags.length;
      }
    }
    const { target, errorCount } = createBinder(Order, Valid(), { partial: true })({ count: 1 });
    expect([errorCount, Object.getOwnPropertyDescriptor(target, 'tags')?.get]).toEqual([0, undefined]);
  });
});

test('an error that other errors hide is logged, once while it stays the same', async () => {
  const logged = warnings();
  const failing = Check(() => Promise.reject(new TypeError('fetch failed')), { async: true });
  const bind = createBinder(model({ age: Field(Int) }, failing), Valid());
  expect([brief(await bind.async({ age: 'x' })), brief(await bind.async({ age: 'y' }))]).toEqual([
    ['age typeMismatch'],
    ['age typeMismatch'],
  ]);
  expect(logged).toEqual([expect.stringMatching(/Check threw.*fetch failed/)]);
  await expect(bind.async({ age: 1 })).rejects.toThrow('fetch failed');
});
