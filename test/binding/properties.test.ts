import fc from 'fast-check';
import * as bindwell from 'bindwell';
import { cases } from '../support/random-models.js';
import {
  Decimal,
  Digits,
  EnumOf,
  Field,
  Int,
  Json,
  Keys,
  Length,
  ListOf,
  LocalDate,
  MapOf,
  Min,
  ModelAttribute,
  NotBlank,
  NotValidated,
  OneOf,
  Past,
  Positive,
  RecordOf,
  RequestBody,
  SetOf,
  Valid,
  createBinder,
} from 'bindwell';
import { expect, test, vi } from 'vitest';
import { hosts } from '../support/hosts.js';
import { warnings } from '../support/outcomes.js';

const settings = { seed: 20_301, numRuns: 300 };

class Part {
  @Field(Int) @Min(0) id;
  @Field(String) name;
}
class Everything {
  @NotBlank() text;
  @Field(Int) int;
  @Field(Number) number;
  @Field(BigInt) big;
  @Field(Decimal) @Digits({ integer: 5, fraction: 2 }) decimal;
  @Field(Boolean) flag;
  @Field(Date) @Past() date;
  @Field(LocalDate) day;
  @Field(EnumOf(['a', 'b'])) choice;
  @Field(File) file;
  @Field(Json) json;
  @Field(ListOf(Part)) @Valid() parts;
  @Field(SetOf(Int, Positive())) set;
  @Field(MapOf(ListOf(Int))) map;
  @Field(RecordOf(String, Keys(Length({ max: 3 })))) record;
  @Field(OneOf('kind', { part: Part })) @Valid() one;
  @Field(() => Everything) @Valid() self;
}

const name = fc.constantFrom(
  ...Object.keys(new Everything()),
  'id',
  'kind',
  '0',
  '1',
  '300',
  '',
  '__proto__',
  'constructor',
  'prototype',
  'toString',
);
const text = fc.oneof(
  fc.string(),
  fc.constantFrom('1', 'part', '1e9999', '1,2', '2030-01-01', '9'.repeat(1001), '%', '%FF'),
);
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 4 },
    text,
    fc.jsonValue({ maxDepth: 1 }),
    fc.array(tie('json'), { maxLength: 3 }),
    fc.dictionary(name, tie('json')),
  ),
}));
const key = fc
  .tuple(
    fc.constantFrom('', '', '_', '!'),
    name,
    fc.array(
      fc.oneof(
        name.map((one) => `.${one}`),
        name.map((one) => `[${one}]`),
        fc.constantFrom('[', ']'),
      ),
      { maxLength: 3 },
    ),
  )
  .map((parts) => parts.flat().join(''));
const query = fc
  .array(fc.tuple(key, text))
  .map((pairs) => pairs.map(([left, right]) => `${left}=${right.replace(/[ #]/g, '+')}`).join('&'));

test.each(hosts.filter(({ name: host }) => /[53]$/.test(host)))(
  'on $name, any JSON, query or form gives a result or a 4xx',
  async (host) => {
    const initBinder = (binder, request) =>
      request.headers.restrict && (binder.setDisallowedFields('parts.id'), binder.setRequiredFields('self.text'));
    const use = (resolver) => [
      host.bind({ all: resolver(Everything, Valid()) }, { unknownFields: 'reject', initBinder }),
    ];
    const send = await host.app({
      routes: [
        { path: '/json', use: use(RequestBody) },
        { path: '/form', use: use(ModelAttribute) },
      ],
    });
    const before = Object.getOwnPropertyNames(Object.prototype);
    await fc.assert(
      fc.asyncProperty(
        fc.oneof(json, fc.dictionary(name, json)),
        query,
        fc.constantFrom('', 'yes'),
        async (value, pairs, restrict) => {
          const headers = { restrict };
          for (const sent of [
            send('/json', { json: value, headers }),
            send(`/form?${pairs}`, { headers }),
            send('/form', { form: pairs, headers }),
          ]) {
            expect([200, 400]).toContain((await sent).status);
          }
        },
      ),
      settings,
    );
    expect(Object.getOwnPropertyNames(Object.prototype)).toEqual(before);
  },
);

test('a DTO written as JSON and as a form binds to the same value', () => {
  const some = (element) => fc.array(element, { minLength: 1, maxLength: 3 });
  const keyed = (element) => fc.dictionary(fc.stringMatching(/^[\w .é-]{1,5}$/), element, { minKeys: 1, maxKeys: 3 });
  const part = fc.record({ id: fc.maxSafeInteger(), name: fc.string({ unit: 'grapheme' }) });
  const dto = fc.record(
    {
      text: fc.string({ unit: 'grapheme' }),
      int: fc.maxSafeInteger(),
      number: fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0),
      big: fc.bigInt().map(String),
      flag: fc.boolean(),
      decimal: fc.constantFrom('1.50', '-0.001'),
      date: fc.date({ min: new Date(0), max: new Date('9999'), noInvalidDate: true }).map((date) => date.toISOString()),
      choice: fc.constantFrom('a', 'b'),
      parts: some(part),
      set: some(fc.integer()),
      map: keyed(some(fc.integer())),
      record: keyed(fc.string()),
      one: part.map((one) => ({ ...one, kind: 'part' })),
    },
    { requiredKeys: [] },
  );
  const pairs = (value, path) =>
    typeof value === 'object'
      ? Object.entries(value).flatMap(([member, item]) => pairs(item, path ? `${path}[${member}]` : member))
      : [[path, String(value)]];
  const binder = createBinder(Everything, NotValidated());
  fc.assert(
    fc.property(
      dto,
      (value) =>
        void expect(binder(new URLSearchParams(pairs(value, ''))).throwIfErrors()).toEqual(
          binder(value).throwIfErrors(),
        ),
    ),
    settings,
  );
});

test('generated code and the interpreter agree on random models and inputs', async () => {
  warnings();
  const { generatesCode } = await import('../../src/core/code-generation.js');
  const generates = generatesCode();
  vi.resetModules();
  vi.stubEnv('BINDWELL_INTERPRET', generates ? '1' : '');
  const other = await import('bindwell');
  expect((await import('../../src/core/code-generation.js')).generatesCode()).toBe(!generates);
  vi.unstubAllEnvs();
  const counts = { valid: 0, invalid: 0 };
  const options = fc.record({ partial: fc.boolean(), unknownFields: fc.constantFrom('ignore', 'ignore', 'reject') });
  fc.assert(
    fc.property(
      cases(fc.constantFrom('', '2', 'x', [], {}, { z: 1 }, [1], true)),
      options,
      ({ definition, names, sent }, binderOptions) => {
        const [ours, theirs] = [bindwell, other].map((library) => {
          const { models, groups } = library.defineSchemas(definition);
          const binder = library.createBinder(
            models.Root,
            library.Validated(...names.map((one) => groups[one])),
            binderOptions,
          );
          return sent
            .map((input) => binder(input))
            .map((result) => ({
              target: library.toPlain(result.target),
              errors: result.allErrors.map((error) => error.toJSON()),
            }));
        });
        expect(ours).toEqual(theirs);
        for (const { errors } of ours) counts[errors.length > 0 ? 'invalid' : 'valid']++;
      },
    ),
    settings,
  );
  expect(Math.min(counts.valid, counts.invalid)).toBeGreaterThan(300);
});
