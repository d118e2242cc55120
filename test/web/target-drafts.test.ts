import 'reflect-metadata';
import {
  BindingResultOf,
  Check,
  Creator,
  DataBinder,
  Field,
  Int,
  Json,
  ListOf,
  MapOf,
  Min,
  ModelAttribute,
  NotBlank,
  OneOf,
  RecordOf,
  RequestBody,
  RequestParam,
  SetOf,
  Valid,
  defineModel,
  defineResolver,
} from 'bindwell';
import { inspect } from 'node:util';
import { Transform, Type } from 'class-transformer';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { hosts } from '../support/hosts.js';
import { brief, make, model } from '../support/outcomes.js';

const Line = model({ name: Field(String), price: Field(Int) });
const Settings = model({ theme: Field(String), size: Field(Int) });
const Order = model({
  title: Field(String),
  count: [Field(Int), Min(1)],
  settings: [Field(Settings), Valid()],
  lines: Field(ListOf(Line)),
  byName: Field(MapOf(Line)),
  prefs: Field(RecordOf(String)),
  roles: Field(ListOf(String)),
  labels: Field(SetOf(String)),
  extra: Field(Json),
});

const disallowing = (...patterns) => ({ initBinder: (binder) => binder.setDisallowedFields(patterns) });
const allowing = (...patterns) => ({ initBinder: (binder) => binder.setAllowedFields(patterns) });

/** A row whose columns are accessors, and which notices a change only when a setter gets another value. */
function trackedRow(columns) {
  const saved = {};
  const accessors = Object.keys(columns).map((name) => [
    name,
    {
      get: () => columns[name],
      set(value) {
        if (value !== columns[name]) saved[name] = value;
        columns[name] = value;
      },
    },
  ]);
  return [Object.create(Object.defineProperties(class Row {}.prototype, Object.fromEntries(accessors))), saved];
}

class Collection {
  constructor(readonly items) {}
  [Symbol.iterator]() {
    return this.items.values();
  }
}

describe.each(hosts)('$name', (host) => {
  /** Sends one request, and gives the answer with what reached the host's error handling. */
  async function edit(stored, request, { type = Order, options = {}, more = {}, assign, handler = () => 'ok' } = {}) {
    const from = request.form === undefined ? RequestBody : ModelAttribute;
    const args = { it: from(type, Valid(), { target: () => stored, assign }), ...more };
    const middleware = host.bind(args, options);
    let error;
    const watched =
      host.family === 'koa'
        ? async (ctx, next) => {
            try {
              await middleware(ctx, next);
            } catch (thrown) {
              throw (error = thrown);
            }
          }
        : (req, res, next) => middleware(req, res, (thrown) => next((error = thrown)));
    const send = await host.app({ routes: [{ use: [watched], handler }] });
    return { ...(await send('/', request)), error };
  }

  describe('a value that may not be set', () => {
    const lines = () => [
      { name: 'a', price: 5 },
      { name: 'b', price: 6 },
    ];
    test.each([
      [
        'in a list of which nothing is allowed',
        { lines: lines() },
        allowing('*Title'),
        { form: 'lines[0].name=d' },
        { lines: lines() },
      ],
      [
        'in a list that is sent back',
        { lines: lines() },
        disallowing('lines[*].price'),
        { json: { lines: [{ name: 'c', price: 0 }, { name: 'b' }, { name: 'n', price: 1 }] } },
        { lines: [{ name: 'c', price: 5 }, { name: 'b', price: 6 }, { name: 'n' }] },
      ],
      [
        'in a list of which one field is allowed',
        { lines: lines() },
        allowing('lines[*].name'),
        { json: { lines: [{ name: 'c', price: 0 }] } },
        {
          lines: [
            { name: 'c', price: 5 },
            { name: 'b', price: 6 },
          ],
        },
      ],
      [
        'at one index',
        { roles: ['admin', 'a'] },
        disallowing('roles[0]'),
        { json: { roles: ['x', 'y'] } },
        { roles: ['admin', 'y'] },
      ],
      [
        'in a record',
        { prefs: { plan: 'pro', lang: 'en', x: 'y' } },
        disallowing('prefs[plan]'),
        { json: { prefs: { lang: 'fr' } } },
        { prefs: { plan: 'pro', lang: 'fr' } },
      ],
      [
        'in a record that is emptied',
        { prefs: { plan: 'pro', lang: 'en' } },
        disallowing('prefs[plan]'),
        { json: { prefs: {} } },
        { prefs: { plan: 'pro' } },
      ],
      [
        'in a map',
        { byName: new Map([['a', { name: 'a', price: 5 }]]) },
        disallowing('byName[*].price'),
        { json: { byName: { a: { name: 'z', price: 1 } } } },
        { byName: new Map([['a', make(Line, { name: 'z', price: 5 })]]) },
      ],
      ['behind a marker', { roles: ['admin'] }, disallowing('roles[]'), { form: '_roles[]=on' }, { roles: ['admin'] }],
      [
        'in a set that is emptied',
        { labels: new Set(['a']) },
        disallowing('labels[*]'),
        { json: { labels: [] } },
        { labels: new Set(['a']) },
      ],
      [
        'in an object that is cleared',
        { settings: { theme: 'dark', size: 1 } },
        disallowing('settings.size'),
        { json: { settings: null } },
        { settings: { theme: 'dark', size: 1 } },
      ],
      [
        'in a Json value',
        { extra: { plan: 'pro', a: { b: 1, c: 2 }, d: 1 } },
        disallowing('extra.plan', 'extra.a.b'),
        { json: { extra: { plan: 'max', e: 1 } } },
        { extra: { plan: 'pro', a: { b: 1 }, e: 1 } },
      ],
      [
        'in a Json value that becomes text',
        { extra: { plan: 'pro' } },
        disallowing('extra.plan'),
        { json: { extra: 'x' } },
        { extra: { plan: 'pro' } },
      ],
    ])('stays %s', async (_, stored, options, request, expected) => {
      expect((await edit(stored, request, { options })).status).toBe(200);
      expect(stored).toEqual(expected);
    });

    test('stays in the value of a schema, which would fill in its default', async () => {
      const type = model({ prefs: Field(z.object({ plan: z.string().default('free'), lang: z.string() })) });
      const stored = { prefs: { plan: 'pro', lang: 'en' } };
      await edit(
        stored,
        { json: { prefs: { plan: 'max', lang: 'fr' } } },
        { type, options: disallowing('prefs.plan') },
      );
      expect(stored.prefs).toEqual({ plan: 'pro', lang: 'fr' });
    });

    const line = z.strictObject({ name: z.string(), price: z.number().transform((euros) => euros * 100) });
    class Priced {
      constructor({ name, price }) {
        if (price === undefined) throw new RangeError('A line needs a price.');
        Object.assign(this, { name, price });
      }
    }
    test.each([
      ['a schema of a list', z.array(line)],
      ['a list of a schema', ListOf(line)],
      [
        'a list of a class with a Creator',
        ListOf(defineModel(Priced, { name: Field(String), price: Field(Int) }, Creator())),
      ],
    ])('stays in %s, which requires it', async (_, lines) => {
      const settings = { type: model({ lines: Field(lines) }), options: disallowing('lines[*].price') };
      for (const request of [{ json: { lines: [{ name: 'b', price: 1 }] } }, { form: 'lines[0].name=b' }]) {
        const stored = { lines: [{ id: 7, name: 'a', price: 500 }] };
        expect((await edit(stored, request, settings)).status).toBe(200);
        expect(stored.lines).toEqual([{ name: 'b', price: 500 }]);
      }
    });

    test('is not hashed again in silence by the setter of a new element', async () => {
      class Login {
        @Field(String) set password(text) {
          this.hash = `hash(${text})`;
        }
        get password() {
          return this.hash;
        }
      }
      const stored = { logins: [make(Login, { password: 'old' })] };
      const settings = { type: model({ logins: Field(ListOf(Login)) }), options: disallowing('logins.password') };
      const { error } = await edit(stored, { json: { logins: [{}] } }, settings);
      expect([error.message, stored.logins[0].hash]).toEqual([expect.stringMatching(/^Login.password/), 'hash(old)']);
    });

    test('stays if it is readOnly, in a list too', async () => {
      const id = Field(Int, { readOnly: true });
      const type = model({ id, lines: Field(ListOf(model({ id, name: Field(String) }))) });
      const stored = { id: 1, lines: [{ id: 2, name: 'a' }] };
      const json = { id: 8, lines: [{ id: 9, name: 'b' }] };
      expect((await edit(stored, { json }, { type, options: { unknownFields: 'reject' } })).status).toBe(200);
      expect(stored).toEqual({ id: 1, lines: [{ id: 2, name: 'b' }] });
    });

    test('makes no list where there is no target', async () => {
      const send = await host.route(
        { it: ModelAttribute(Order), result: BindingResultOf() },
        { options: allowing('*Title'), handler: ({ it, result }) => ['lines' in it, result.suppressedFields] },
      );
      expect((await send('/?lines[0].name=d')).body).toEqual([false, ['lines[0].name']]);
    });
  });

  describe('what was not sent stays', () => {
    const prefs = z.object({ theme: z.string().default('light'), size: z.number().default(1) });
    test.each([
      ['a schema', prefs],
      ['an async schema', prefs.refine(async () => true)],
    ])('in %s', async (_, schema) => {
      const stored = { a: { theme: 'dark', size: 3 }, b: { theme: 'blue', size: 4 } };
      const one = Field(schema);
      await edit(stored, { json: { a: { size: 5 }, b: { theme: 'red' } } }, { type: model({ a: one, b: one }) });
      expect(stored).toEqual({ a: { theme: 'dark', size: 5 }, b: { theme: 'red', size: 4 } });
    });

    test('in an instance for which a schema is declared, and no other setter of it runs', async () => {
      const [row, saved] = trackedRow({ id: 7, theme: 'dark', size: 3 });
      const stored = { a: row, b: make(Settings, { id: 8, theme: 'blue', size: 4 }) };
      const { b } = stored;
      await edit(
        stored,
        { json: { a: { size: 5 }, b: { size: 6 } } },
        { type: model({ a: Field(prefs), b: Field(prefs) }) },
      );
      expect([stored.a === row, stored.b === b]).toEqual([true, true]);
      expect([saved, b]).toEqual([{ size: 5 }, { id: 8, theme: 'blue', size: 6 }]);
    });

    test('behind a reference for which a schema is declared, where the write is an error', async () => {
      class Ref {
        toJSON() {
          return { theme: 'dark', size: 3 };
        }
      }
      const { error } = await edit(
        { a: new Ref() },
        { json: { a: { size: 5 } } },
        { type: model({ a: Field(prefs) }) },
      );
      expect(error.message).toContain('an assign option');
    });

    test.each([
      ['that may be a list', [Type(() => Settings)]],
      ['that the data chooses', [Type((help) => (help?.object ? Settings : Object))]],
      ['that is then transformed', [Type(() => Settings), Transform(({ value }) => ({ ...value }))]],
    ])('in a @Type %s', async (_, decorators) => {
      class Account {}
      for (const decorate of decorators) decorate(Account.prototype, 'settings');
      const stored = { settings: { theme: 'dark', size: 3 } };
      await edit(stored, { json: { settings: { size: 5 } } }, { type: Account });
      expect(stored.settings).toEqual({ theme: 'dark', size: 5 });
    });
  });

  describe('a stored OneOf', () => {
    const Pay = OneOf('kind', { card: model({ days: Field(ListOf(Int)) }), bank: model({ days: Field(Int) }) });

    test('refuses another choice for the target itself', async () => {
      const stored = { id: 1, kind: 'card', days: [1] };
      expect((await edit(stored, { json: { kind: 'bank', days: 2 } }, { type: Pay })).errors).toEqual([
        'kind typeMismatch',
      ]);
      expect(stored).toEqual({ id: 1, kind: 'card', days: [1] });
    });

    test('gives another choice no stored value of another type', async () => {
      const stored = { pay: { kind: 'card', days: [1] } };
      const setUp = { type: model({ pay: Field(Pay) }), options: disallowing('pay.days') };
      await edit(stored, { json: { pay: { kind: 'bank', days: 2 } } }, setUp);
      expect(stored.pay).toEqual({ kind: 'bank' });
    });

    test('reads a form by the stored choice', async () => {
      const stored = { pay: { kind: 'card', days: [1] } };
      await edit(stored, { form: 'pay.days=5&pay.days=6' }, { type: model({ pay: Field(Pay) }) });
      expect(stored.pay).toEqual({ kind: 'card', days: [5, 6] });
    });
  });

  describe('until the request is accepted', () => {
    test('a rule sees the new values and the id, and the stored object has neither changed', async () => {
      const stored = { id: 7, title: 'old', settings: { theme: 'dark', size: 1 } };
      const seen = [];
      const look = async (it) =>
        seen.push({ ...it, settings: { ...it.settings } }, inspect(it.settings), structuredClone(stored));
      const type = model({ title: Field(String), settings: Field(Settings) }, Check(look, { async: true }));
      await edit(stored, { json: { title: 'new', settings: { size: 2 } } }, { type });
      expect(seen).toEqual([
        { id: 7, title: 'new', settings: { theme: 'dark', size: 2 } },
        "{ theme: 'dark', size: 2 }",
        { id: 7, title: 'old', settings: { theme: 'dark', size: 1 } },
      ]);
    });

    test('no setter runs, and afterwards each runs once', async () => {
      class User {
        hashed = 'hash(old)';
        @NotBlank() name = 'Ada';
        @Field(String) set password(text) {
          this.hashed = `hash(${text})`;
          calls.push(text);
        }
        get password() {
          return this.hashed;
        }
      }
      const [calls, stored] = [[], new User()];
      expect((await edit(stored, { json: { password: 'a', name: '' } }, { type: User })).status).toBe(400);
      await edit(stored, { json: { password: 'b' } }, { type: User });
      expect([calls, stored.password]).toEqual([['b'], 'hash(b)']);
    });

    test('two overlapping requests that are refused leave no trace', async () => {
      const waiting = [];
      const bothRun = () =>
        new Promise((resolve) => {
          if (waiting.push(resolve) === 2) for (const go of waiting) go(false);
        });
      const type = model({ title: [Field(String), Check(bothRun, { async: true })] });
      const stored = { title: 'old' };
      const answers = await Promise.all(['a', 'b'].map((title) => edit(stored, { json: { title } }, { type })));
      expect([answers.map(({ status }) => status), stored]).toEqual([[400, 400], { title: 'old' }]);
    });

    test('a later argument sees the new values, and the handler gets the stored object in both', async () => {
      const stored = { title: 'old' };
      const Same = defineResolver({ name: 'Same', resolve: (_, { args }) => args.it });
      const Title = defineResolver({ name: 'Title', resolve: (_, { args }) => [args.it.title, stored.title] });
      const more = { same: Same(), title: Title(), result: BindingResultOf('it') };
      const handler = ({ it, same, title, result }) => [
        [it, same, result.target].every((one) => one === stored),
        title,
      ];
      expect((await edit(stored, { json: { title: 'new' } }, { more, handler })).body).toEqual([true, ['new', 'old']]);
    });

    test('a rule that reads private fields is not passed on the old values', async () => {
      class Span {
        #end = 5;
        @Field(Int) set end(end) {
          if (end > 99) throw new RangeError('Too late.');
          this.#end = end;
        }
        get end() {
          return this.#end;
        }
        @Min(1) get length() {
          return this.#end - 2;
        }
      }
      const stored = new Span();
      expect((await edit(stored, { json: { end: 1 } }, { type: Span })).errors).toEqual(['length Min']);
      expect((await edit(stored, { json: { end: 100 } }, { type: Span })).errors).toEqual(['end typeMismatch']);
      expect(stored.end).toBe(5);
    });

    test.each([
      ['a getter', (type) => defineModel(type, { length: Min(1) })],
      [
        'a method',
        (type) =>
          defineModel(
            type,
            {},
            Check((span) => span.isLong()),
          ),
      ],
    ])('%s that reads private fields does not refuse a request for the old values', async (_, declare) => {
      class Span {
        #end = 0;
        @Field(Int) set end(end) {
          this.#end = end;
        }
        get end() {
          return this.#end;
        }
        get length() {
          return this.#end - 2;
        }
        isLong() {
          return this.#end > 2;
        }
      }
      const [type, stored] = [declare(Span), new Span()];
      expect([(await edit(stored, { json: { end: 1 } }, { type })).status, stored.end]).toEqual([400, 0]);
      expect([(await edit(stored, { json: { end: 9 } }, { type })).status, stored.end]).toEqual([200, 9]);
    });

    test('a getter sees the sent value in the property behind an accessor, and no setter runs for a refusal', async () => {
      const set = vi.fn();
      class Span {
        _start = 5;
        @Field(Int) end = 6;
        @Field(Int) set start(start) {
          set((this._start = start));
        }
        get start() {
          return this._start;
        }
        @Min(1) get length() {
          return this.end - this._start;
        }
      }
      const stored = new Span();
      expect((await edit(stored, { json: { start: 7 } }, { type: Span })).errors).toEqual(['length Min']);
      expect((await edit(stored, { json: { start: 1, end: 2 } }, { type: Span })).status).toBe(200);
      expect([{ ...stored }, set.mock.calls]).toEqual([{ _start: 1, end: 2 }, [[1]]]);
    });
  });

  describe.each([
    ['a plain row', () => ({ title: 'old', count: 1 })],
    ['a row with assign', () => ({ title: 'old', count: 1 }), (row, changes) => Object.assign(row, changes)],
    ['a row with setters', () => trackedRow({ title: 'old', count: 1 })[0]],
  ])('when a later bind refuses one of two overlapping requests for %s', (_, store, assign) => {
    /** Has both requests assigned before the first one goes on. */
    async function overlap(secondPath, secondJson) {
      const stored = store();
      const waiting = [];
      const Paused = defineResolver({ name: 'Paused', resolve: () => new Promise((go) => waiting.push(go)) });
      const use = [
        host.bind({ it: RequestBody(Order, Valid(), { target: () => stored, assign }) }),
        host.bind({ paused: Paused(), page: RequestParam(Int) }),
      ];
      const send = await host.app({ routes: [{ use, handler: () => 'ok' }] });
      const answers = [send('/', { json: { title: 'first' } })];
      await vi.waitFor(() => expect(waiting).toHaveLength(1), { interval: 1 });
      answers.push(send(secondPath, { json: secondJson }));
      await vi.waitFor(() => expect(waiting).toHaveLength(2), { interval: 1 });
      const statuses = [];
      for (const [index, go] of waiting.entries()) {
        go();
        statuses.push((await answers[index]).status);
      }
      return [...statuses, stored.title, stored.count];
    }

    test('no value stays if both are refused', async () => {
      expect(await overlap('/', { title: 'second' })).toEqual([400, 400, 'old', 1]);
    });

    test('the values of the accepted one stay', async () => {
      expect(await overlap('/?page=1', { count: 2 })).toEqual([400, 200, 'old', 2]);
      expect(await overlap('/?page=1', { title: 'second' })).toEqual([400, 200, 'second', 1]);
    });
  });

  test('a private value that its setter will not take back is a warning', async () => {
    const warned = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warned.mockRestore());
    class Account {
      #password = 'hash(old)';
      @Field(String) set password(text) {
        this.#password = `hash(${text})`;
      }
      get password() {
        return this.#password;
      }
    }
    const use = [
      host.bind({ it: RequestBody(Account, { target: () => new Account() }) }),
      host.bind({ page: RequestParam(Int) }),
    ];
    const send = await host.app({ routes: [{ use }] });
    await send('/', { json: { password: 'new' } });
    expect(warned.mock.calls[0][0]).toMatch(/Account.password back .* a fresh object/);
  });

  test('a changed plain object behind an accessor is assigned as a copy', async () => {
    const before = { theme: 'dark', size: 1, undeclared: true };
    const [row, saved] = trackedRow({ title: 'a', settings: before });
    await edit(row, { json: { settings: { theme: 'light' } } });
    expect([saved, before.theme]).toEqual([{ settings: { theme: 'light', size: 1, undeclared: true } }, 'dark']);
  });

  test.each([
    ['over a collection', () => ({ roles: new Collection(['a']) }), { roles: ['b'] }],
    ['of Json over a collection', () => ({ extra: new Collection(['a']) }), { extra: ['b'] }],
    [
      'through a reference',
      () => ({
        settings: new (class Ref {
          entity = { theme: 'dark' };
        })(),
      }),
      { settings: { theme: 'x' } },
    ],
    [
      'to a getter',
      () => ({
        get count() {
          return 1;
        },
      }),
      { count: 2 },
    ],
  ])('a write %s is an error that names assign, and nothing is assigned', async (_, store, json) => {
    const stored = Object.assign(store(), { title: 'old' });
    const { status, error } = await edit(stored, { json: { title: 'new', ...json } });
    expect([status, error.message, stored.title]).toEqual([500, expect.stringContaining('an assign option'), 'old']);
  });

  describe('assign', () => {
    test('gets the fields that were set, each whole, and is awaited', async () => {
      const type = model({
        firstName: Field(String, { name: 'first' }),
        title: Field(String),
        settings: Field(Settings),
        roles: Field(ListOf(String)),
      });
      const stored = { firstName: 'A', title: 't', settings: { theme: 'dark', size: 1 }, roles: new Collection(['a']) };
      let got;
      async function assign(given, changes) {
        await new Promise(setImmediate);
        got = [given === stored, changes];
      }
      const json = { first: null, settings: { size: 2 }, roles: ['b'], other: 1 };
      expect((await edit(stored, { json }, { type, assign, handler: () => got !== undefined })).body).toBe(true);
      expect(got).toStrictEqual([true, { firstName: null, settings: { theme: 'dark', size: 2 }, roles: ['b'] }]);
      expect([stored.firstName, stored.settings.size]).toEqual(['A', 1]);
    });

    test('gets an array for a set that is stored as a collection', async () => {
      const assign = vi.fn();
      await edit({ labels: new Collection(['a']) }, { json: { labels: ['b'] } }, { assign });
      await edit({ labels: new Set(['a']) }, { json: { labels: ['b'] } }, { assign });
      expect(assign.mock.calls.map(([, { labels }]) => labels)).toStrictEqual([['b'], new Set(['b'])]);
    });

    test('does not let a value pass that a computed getter refuses once the setters have run', async () => {
      const [row] = trackedRow({ count: 1 });
      const read = () => row.count;
      Object.defineProperty(row, 'spare', { get: () => 9 - read() });
      const type = model(
        { count: Field(Int) },
        Check(({ spare }) => spare > 0),
      );
      const assign = (stored, changes) => Object.assign(stored, changes);
      expect([(await edit(row, { json: { count: 20 } }, { type, assign })).status, row.count]).toEqual([400, 1]);
    });

    test('is not called for a refused request, or for one that sets nothing', async () => {
      const assign = vi.fn();
      await edit({}, { json: { count: 0 } }, { assign });
      await edit({}, { json: { count: 1 } }, { assign, more: { page: RequestParam(Int) } });
      await edit({}, { json: {} }, { assign });
      expect(assign).not.toHaveBeenCalled();
    });

    test('puts the elements of a collection back when a later bind refuses', async () => {
      const stored = { roles: new Collection(['a']) };
      const assign = (row, { roles }) => void (row.roles.items = roles);
      const use = [
        host.bind({ it: RequestBody(Order, Valid(), { target: () => stored, assign }) }),
        host.bind({ page: RequestParam(Int) }),
      ];
      const send = await host.app({ routes: [{ use }] });
      expect([(await send('/', { json: { roles: ['b'] } })).status, [...stored.roles]]).toEqual([400, ['a']]);
    });

    test('is undone when it throws, and when a later bind refuses', async () => {
      const stored = { title: 'old' };
      const failing = (row, changes) => Promise.reject(new Error(Object.assign(row, changes).title));
      expect((await edit(stored, { json: { title: 'new' } }, { assign: failing })).error.message).toBe('new');
      const first = host.bind({
        it: RequestBody(Order, Valid(), {
          target: () => stored,
          assign: (row, changes) => Object.assign(row, changes),
        }),
      });
      const send = await host.app({ routes: [{ use: [first, host.bind({ page: RequestParam(Int) })] }] });
      expect([(await send('/', { json: { title: 'new' } })).status, stored]).toEqual([400, { title: 'old' }]);
    });
  });
});

test.each([{ assign() {} }, { target: () => ({}), assign: true }])(
  'assign is a function beside target: %o',
  (options) => {
    expect(() => hosts[0].bind({ it: RequestBody(Order, Valid(), options) })).toThrow(
      /assign is a function beside target/,
    );
  },
);

test('a DataBinder assigns to its instance when it has bound, and keeps what may not be set', () => {
  const order = make(Order, { count: 1, lines: [make(Line, { name: 'a', price: 5 })] });
  const binder = new DataBinder(order);
  binder.setDisallowedFields('lines.price');
  const result = binder.bind({ count: 0, lines: [{ name: 'b' }] });
  expect([result.target === order, { ...order }]).toEqual([true, { count: 0, lines: [{ name: 'b', price: 5 }] }]);
  expect(brief(binder.validate())).toEqual(['count Min']);
});
