import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import {
  Controller,
  Field,
  GetMapping,
  ModelAttribute,
  RequestBody,
  RequestParam,
  RequestPart,
  createBinder,
  toJson,
  toPlain,
} from 'bindwell';
import { toJsonSchema } from 'bindwell/openapi';
import { describe, expect, test } from 'vitest';
import { operationOf, serveRoute } from '../openapi/documents.js';
import { hosts } from '../support/hosts.js';
import { formData, make, model, warnings } from '../support/outcomes.js';
import { libraries, schemaIn } from './schema-libraries.js';

const item = (s) => s.object({ id: s.number });
const row = { id: 1, hash: 'secret' };
const day = '2030-01-31T00:00:00.000Z';

/**
 * Each shape is the member `a` of an object. `json` and `text` are ways to send `value`, and `bad` is text that is refused.
 * A response of `stored` is `written`. Where they are left out, `json` and `stored` are `value`, and `written` is `json`.
 */
const shapes = {
  number: { of: (s) => s.number, text: 'a=5', value: 5, bad: 'a=x' },
  boolean: { of: (s) => s.boolean, text: 'a=on', value: true, bad: 'a=maybe' },
  enum: { of: (s) => s.enum(['x', 'y']), text: 'a=y', value: 'y', bad: 'a=z' },
  date: { of: (s) => s.date, text: `a=${day}`, value: new Date(day), json: day, bad: 'a=x' },
  bigint: { of: (s) => s.bigint, text: 'a=12', value: 12n, json: '12', bad: 'a=x' },
  object: { of: item, text: 'a.id=1', value: { id: 1 }, stored: row, bad: 'a.id=x' },
  list: { of: (s) => s.list(item(s)), text: 'a[0].id=1', value: [{ id: 1 }], stored: [row], bad: 'a[0].id=x' },
  'list of one': { of: (s) => s.list(s.number), text: 'a=1', value: [1], bad: 'a=x' },
  set: {
    of: (s) => s.set(item(s)),
    text: 'a[0].id=1',
    value: new Set([{ id: 1 }]),
    stored: new Set([row]),
    json: [{ id: 1 }],
    bad: 'a[0].id=x',
  },
  map: {
    of: (s) => s.map(item(s)),
    text: 'a[k].id=1',
    value: new Map([['k', { id: 1 }]]),
    stored: new Map([['k', row]]),
    json: { k: { id: 1 } },
    bad: 'a[k].id=x',
  },
  record: {
    of: (s) => s.record(item(s)),
    text: 'a[k].id=1',
    value: { k: { id: 1 } },
    stored: { k: row },
    bad: 'a[k]=x',
  },
  tuple: {
    of: (s) => s.tuple([item(s), s.boolean]),
    text: 'a[0].id=1&a[1]=false',
    value: [{ id: 1 }, false],
    stored: [row, false, row],
    bad: 'a[0].id=x&a[1]=false',
  },
  'union of values': { of: (s) => s.union([s.number, s.literal('all')]), text: 'a=5', value: 5, bad: 'a=x' },
  'tagged union': {
    of: (s) =>
      s.union([s.object({ kind: s.literal('x'), hash: s.string }), s.object({ kind: s.literal('y'), id: s.number })]),
    text: 'a.kind=y&a.id=1',
    value: { kind: 'y', id: 1 },
    stored: { kind: 'y', ...row },
    bad: 'a.kind=z',
  },
  'union told by nulls': {
    of: (s) =>
      s.union([s.object({ data: s.null, error: item(s) }), s.object({ data: s.list(item(s)), error: s.null })]),
    text: 'a.data[0].id=1&a.error=',
    value: { data: [{ id: 1 }], error: null },
    stored: { data: [row], error: null },
    bad: 'a.data[0].id=x&a.error=',
  },
  intersection: {
    of: (s) => s.both(item(s), s.object({ on: s.boolean })),
    text: 'a.id=1&a.on=true',
    value: { id: 1, on: true },
    stored: { ...row, on: true },
    bad: 'a.id=1',
  },
  nullable: { of: (s) => s.nullable(s.number), text: 'a=', value: null, bad: 'a=x' },
  optional: { of: (s) => s.optional(s.number), text: 'a=', value: undefined, bad: 'a=x' },
  'optional enum': { of: (s) => s.optional(s.enum(['x', 'y'])), text: 'a=', value: undefined, bad: 'a=z' },
  default: { of: (s) => s.default(s.number, 7), text: 'a=', value: 7, json: undefined, stored: undefined, bad: 'a=x' },
  lazy: { of: (s) => s.lazy(() => item(s)), text: 'a.id=1', value: { id: 1 }, stored: row, bad: 'a.id=x' },
  'transformed value': {
    of: (s) => s.transform(s.number, (number) => number * 2),
    text: 'a=2',
    value: 4,
    json: 2,
    written: 4,
    bad: 'a=x',
  },
};

const compile = (schema) => addFormats(new Ajv2020({ strict: false })).compile(schema);
const defined = (object) => Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));

/** Sends one request, and gives the argument itself, or the status if it is refused. */
async function argumentOf(host, resolver, path, request) {
  let bound;
  const send = await host.route({ a: resolver }, { handler: ({ a }) => void (bound = a) });
  const { status } = await send(path, request);
  return status === 200 ? bound : status;
}

function answering(value, options) {
  @Controller()
  class Rows {
    @GetMapping('/', options) one() {
      return value;
    }
  }
  return new Rows();
}

const responseSchemaOf = async (host, schema) => {
  const document = await serveRoute(host, {}, { options: { responses: { 200: schema } } });
  const { schema: root } = operationOf(document).responses[200].content['application/json'];
  return { ...root, components: document.components };
};

describe.each(libraries)('$name', (library) => {
  const host = hosts[libraries.indexOf(library) % hosts.length];
  const rows = Object.entries(shapes).flatMap(([name, shape]) => {
    const schema = schemaIn(library, (s) => s.object({ a: shape.of(s), b: s.default(s.string, 'b') }));
    const { json, stored } = { json: shape.value, stored: shape.value, ...shape };
    return schema ? [{ name, schema, json, stored, written: json, ...shape }] : [];
  });

  describe.each(rows)('$name', ({ schema, text, bad, value, json, stored, written }) => {
    const bound = defined({ a: value, b: 'b' });

    test('binds from a query, a form and the fields of a multipart form', async () => {
      const requests = [
        [`/?${text}`],
        ['/', { form: text }],
        ['/', { multipart: formData(...new URLSearchParams(text)) }],
      ];
      for (const request of requests) expect(await argumentOf(host, ModelAttribute(schema), ...request)).toEqual(bound);
      expect(await argumentOf(host, ModelAttribute(schema), `/?${bad}`)).toBe(400);
    });

    test('binds from JSON, as a body and as a part', async () => {
      const part = new Blob([JSON.stringify({ a: json })], { type: 'application/json' });
      expect(await argumentOf(host, RequestBody(schema), '/', { json: { a: json } })).toEqual(bound);
      expect(await argumentOf(host, RequestPart(schema), '/', { multipart: formData(['a', part]) })).toEqual(bound);
    });

    test('has a JSON Schema that takes what binds', () => {
      const fits = compile(toJsonSchema(schema));
      expect([fits(defined({ a: json })), fits({ a: json, b: [] })]).toEqual([true, false]);
    });

    test('stays as it is stored when a PATCH sends another member', async () => {
      const target = () => make(Owner, { it: defined({ a: value, b: 'old' }) });
      const Owner = model({ it: Field(schema) });
      const byJson = await argumentOf(host, RequestBody(Owner, { target }), '/', { json: { it: { b: 'new' } } });
      const byForm = await argumentOf(host, ModelAttribute(Owner, { target }), '/', { form: 'it.b=new' });
      expect([byJson.it, byForm.it]).toEqual(Array(2).fill({ a: value, b: 'new' }));
    });

    test('leaves the other members as they are stored when a form edits it', async () => {
      const Owner = model({ it: Field(schema) });
      const target = () => make(Owner, { it: { b: 'old' } });
      const form = text.replaceAll(/(?<=^|&)a/g, 'it.a');
      expect((await argumentOf(host, ModelAttribute(Owner, { target }), '/', { form })).it).toEqual({
        a: value,
        b: 'old',
      });
    });

    test('is written with its declared members only, as its document says', async () => {
      const response = toJson({ a: stored, hash: 'secret' }, schema);
      expect(JSON.parse(response)).toEqual({ a: written });
      expect(JSON.stringify(toPlain({ a: stored, hash: 'secret' }, schema))).toBe(response);
      expect(compile(await responseSchemaOf(host, schema))(JSON.parse(response))).toBe(true);
    });
  });

  test('an empty parameter is no value', async () => {
    const schema = schemaIn(library, (s) => s.object({ a: s.optional(s.number) }));
    const required = schemaIn(library, (s) => s.number);
    expect(await argumentOf(host, ModelAttribute(schema), '/?a=+')).toEqual({});
    expect(await argumentOf(host, RequestParam(required), '/?a=')).toBe(400);
    expect(await argumentOf(host, RequestParam(required), '/?a=+.5')).toBe(0.5);
  });

  test('a PATCH checks what a JSON column holds for dates and absent members, and leaves it as it is', async () => {
    const schema = schemaIn(library, (s) =>
      s.object({ id: s.number, notes: s.list(s.object({ at: s.date, text: s.optional(s.string) })) }),
    );
    const Owner = model({ it: Field(schema) });
    const it = { id: 1, notes: [{ at: day, text: null }] };
    const target = () => make(Owner, { it: structuredClone(it) });
    const edited = await argumentOf(host, RequestBody(Owner, { target }), '/', { json: { it: { id: 2 } } });
    expect(edited.it).toEqual({ ...it, id: 2 });
  });

  const terms = schemaIn(library, (s) =>
    s.union([s.object({ kind: s.literal('a'), x: s.number }), s.object({ kind: s.literal('b'), x: s.string })]),
  );
  test.runIf(terms)('a form is read by the stored branch of a union', async () => {
    const Owner = model({ it: Field(terms) });
    const target = () => make(Owner, { it: { kind: 'a', x: 1 } });
    const edited = await argumentOf(host, ModelAttribute(Owner, { target }), '/', { form: 'it.x=5' });
    expect(edited.it).toEqual({ kind: 'a', x: 5 });
  });

  test('partial fills in no default, at any depth', async () => {
    const schema = schemaIn(library, (s) => {
      const inner = s.object({ id: s.number, size: s.default(s.number, 1) });
      return s.object({ one: inner, many: s.list(inner), tag: s.default(s.string, 'x') });
    });
    const sent = { one: { id: 1 }, many: [{ id: 2 }] };
    expect((await createBinder(schema, { partial: true }).async(sent)).throwIfErrors()).toEqual(sent);
  });

  const file = schemaIn(library, (s) => s.file);
  test.runIf(file)('a file binds as a part, in a list and in a form, and is documented as one', async () => {
    const upload = new File(['hello'], 'a.txt');
    const multipart = formData(['a', upload]);
    const form = schemaIn(library, (s) => s.object({ a: s.file }));
    const list = schemaIn(library, (s) => s.list(s.file));
    const found = [
      await argumentOf(host, RequestPart(file), '/', { multipart }),
      (await argumentOf(host, RequestPart(list), '/', { multipart }))[0],
      await argumentOf(host, RequestParam(file), '/', { multipart }),
      (await argumentOf(host, ModelAttribute(form), '/', { multipart })).a,
    ];
    expect(await Promise.all(found.map((one) => one?.text?.() ?? one))).toEqual(Array(4).fill('hello'));
    const { requestBody } = operationOf(await serveRoute(host, { a: ModelAttribute(form) }, { method: 'post' }));
    expect(requestBody.content['multipart/form-data'].schema.properties.a).toMatchObject({ format: 'binary' });
    expect(toPlain({ a: upload }, form)).toEqual({ a: { name: 'a.txt', type: '', size: 5 } });
  });

  test.runIf(file)('an empty file input is no value', async () => {
    const form = schemaIn(library, (s) => s.object({ a: s.optional(s.file), b: s.string }));
    const multipart = formData(['a', new File([], '')], ['b', 'x']);
    expect(await argumentOf(host, ModelAttribute(form), '/', { multipart })).toEqual({ b: 'x' });
  });

  const changes = { same: (one) => one, copy: (one) => ({ ...one }), wrapped: (one) => ({ one }), text: () => 'x' };
  const places = {
    'the root': [(_, one) => one, row],
    'a member': [(s, one) => s.object({ a: one }), { a: row }],
    'a list': [(s, one) => s.list(one), [row]],
    'a set': [(s, one) => s.set(one), new Set([row])],
    'a map': [(s, one) => s.map(one), new Map([['k', row]])],
    'a record': [(s, one) => s.record(one), { k: row }],
    'a tuple': [(s, one) => s.tuple([one]), [row]],
    'a union': [(s, one) => s.union([one, s.number]), row],
  };
  const transformed = Object.entries(places).flatMap(([place, [around, value]]) => {
    const build = (change) => schemaIn(library, (s) => around(s, s.transform(item(s), change)));
    return build(changes.same) ? [{ place, value, schemas: Object.values(changes).map(build) }] : [];
  });

  test.each(transformed)(
    'a transform at $place is cut or refused, with a warning at mounting',
    async ({ schemas, value }) => {
      const warned = warnings();
      for (const returns of schemas) {
        const send = await host.app({ controllers: [answering(value, { returns })] });
        const { status, text } = await send();
        expect(text).not.toContain('secret');
        expect(status === 500 || text.includes('"id":1')).toBe(true);
      }
      expect(warned).toEqual(Array(schemas.length).fill(expect.stringContaining('cannot see the members')));
    },
  );
});
