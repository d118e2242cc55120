import {
  BindingResultOf,
  Check,
  Field,
  Int,
  ListOf,
  LocalDate,
  Min,
  ModelAttribute,
  NotBlank,
  OneOf,
  PathVariable,
  RequestBody,
  RequestParam,
  Valid,
} from 'bindwell';
import { describe, expect, test, vi } from 'vitest';
import { hosts } from '../support/hosts.js';
import { brief, make, model } from '../support/outcomes.js';

class Shelf {
  @NotBlank() room;
  @Field(Int) @Min(1) row = 1;
}

class Book {
  @NotBlank() title;
  @Field(Int) @Min(1) copies = 1;
  @Field(LocalDate) due;
  @Field(Boolean) isLent;
  @Field(ListOf(String)) tags;
  @Field(Shelf) @Valid() shelf;
}

class Entity {}

const values = () => ({ id: 7, title: 'Emma', copies: 3, due: '2030-01-01', isLent: true, tags: ['old'] });
const stores = {
  'an instance': () => make(Book, { ...values(), shelf: make(Shelf, { room: 'A', row: 2 }) }),
  'a plain row': () => ({ ...values(), shelf: { room: 'A', row: 2 } }),
  'an entity of another class': () => make(Entity, { ...values(), shelf: make(Entity, { room: 'A', row: 2 }) }),
};

describe.each(hosts)('$name', (host) => {
  const serve = (stored, { from = RequestBody, type = Book, more = {}, ...setUp } = {}) =>
    host.route(
      {
        id: PathVariable(Int),
        book: from(type, Valid(), { target: async (_, { args }) => (args.id === 7 ? stored : null) }),
        ...more,
      },
      { path: '/:id', handler: ({ book }) => book === stored, ...setUp },
    );

  describe.each(Object.entries(stores))('onto %s', (_, store) => {
    test('what was not sent stays, and null clears', async () => {
      const stored = store();
      expect((await (await serve(stored))('/7', { json: { due: null, tags: ['new'], shelf: { row: 5 } } })).body).toBe(
        true,
      );
      expect(stored).toEqual({ ...store(), due: null, tags: ['new'], shelf: { room: 'A', row: 5 } });
    });

    test('a blank and a marker clear', async () => {
      const stored = store();
      await (
        await serve(stored, { from: ModelAttribute })
      )('/7', { form: 'copies=&due=&_isLent=on' });
      expect(stored).toEqual({ ...store(), copies: null, due: null, isLent: false });
    });

    test('the whole object is validated, and a refused request leaves it as it was', async () => {
      const stored = Object.assign(store(), { title: ' ' });
      const { errors } = await (
        await serve(stored)
      )('/7', { json: { copies: 9, due: 'x', shelf: { room: 'B', row: 0 } } });
      expect(errors).toEqual(['due typeMismatch', 'title NotBlank', 'shelf.row Min']);
      expect(stored).toStrictEqual(Object.assign(store(), { title: ' ' }));
    });
  });

  test('no object is a 404, and is not looked for behind an error', async () => {
    const send = await serve(undefined);
    expect((await send('/8', { json: {} })).body).toMatchObject({ status: 404, code: 'NotFound', title: 'Not Found' });
    expect((await send('/x', { json: {} })).errors).toEqual(['id typeMismatch']);
  });

  test.each([
    ['a later argument', { more: { page: RequestParam(Int) } }, {}],
    ['a thrown error', { more: { page: RequestParam(Int) }, options: { onError: 'throw' } }, {}],
    ['a limit', { options: { limits: { digits: 2 } } }, { shelf: { row: '123' } }],
    [
      'a rule that throws',
      { type: model({ title: [NotBlank(), Check(() => Promise.reject(new Error('down')), { async: true })] }) },
      {},
    ],
  ])('%s undoes the binding too', async (_, setUp, json) => {
    const stored = stores['a plain row']();
    expect(
      (await (await serve(stored, setUp))('/7', { json: { title: 'Changed', ...json } })).status,
    ).toBeGreaterThanOrEqual(400);
    expect(stored).toStrictEqual(stores['a plain row']());
  });

  test('a later bind that refuses the request undoes it too', async () => {
    const stored = stores['a plain row']();
    const use = [
      host.bind({ book: RequestBody(Book, Valid(), { target: () => stored }) }),
      host.bind({ page: RequestParam(Int) }),
    ];
    expect([
      (await (await host.app({ routes: [{ use }] }))('/', { json: { title: 'Changed' } })).status,
      stored.title,
    ]).toEqual([400, 'Emma']);
  });

  test('what a setter did is undone', async () => {
    class Account {
      #name = 'ada';
      hash = 'old';
      @Field(String) set password(text) {
        this.hash = `hash of ${text}`;
      }
      @NotBlank() set name(name) {
        this.#name = name;
      }
      get name() {
        return this.#name;
      }
    }
    const stored = new Account();
    expect((await (await serve(stored, { type: Account }))('/7', { json: { password: 'p', name: '' } })).status).toBe(
      400,
    );
    expect([stored.hash, stored.name]).toEqual(['old', 'ada']);
  });

  test('a handler that takes the result gets the object as it was bound', async () => {
    const handler = ({ book, result }) => [book.title, brief(result)];
    const send = await serve(stores['an instance'](), { more: { result: BindingResultOf('book') }, handler });
    expect((await send('/7', { json: { title: '' } })).body).toEqual(['', ['title NotBlank']]);
  });

  test('initBinder restricts it, and its validators see it as the declared class', async () => {
    const [stored, validate] = [stores['a plain row'](), vi.fn()];
    function initBinder(binder) {
      binder.setDisallowedFields('copies', 'shelf.row');
      binder.addValidators({ supports: (type) => type === Book, validate });
    }
    await (
      await serve(stored, { options: { initBinder } })
    )('/7', { json: { title: 'New', copies: null, shelf: { room: 'B', row: 9 } } });
    expect([stored, validate.mock.calls.length]).toEqual([
      { ...values(), title: 'New', shelf: { room: 'B', row: 2 } },
      1,
    ]);
  });

  test('a OneOf keeps its object until another choice is sent', async () => {
    const [Card, Bank] = [model({ number: Field(Int), holder: Field(String) }), model({ iban: Field(String) })];
    const stored = { pay: make(Card, { number: 1, holder: 'Ada' }) };
    const send = await serve(stored, {
      type: model({ pay: [Field(OneOf('kind', { card: Card, bank: Bank })), Valid()] }),
    });
    await send('/7', { json: { pay: { number: 2 } } });
    expect(stored.pay).toEqual({ kind: 'card', number: 2, holder: 'Ada' });
    await send('/7', { json: { pay: { kind: 'bank', iban: 'X' } } });
    expect(stored.pay).toEqual({ kind: 'bank', iban: 'X' });
  });
});

test.each([
  [RequestBody(ListOf(Book), Valid(), { target: () => [] }), /Use a class or a OneOf/],
  [RequestBody(Book, Valid(), { target: {} }), /must be a function/],
  [RequestParam(Book, Valid(), { target: () => ({}) }), /no option "target"/],
])('mounting refuses mistake %#', (book, message) => {
  expect(() => hosts[0].bind({ book })).toThrow(message);
});
