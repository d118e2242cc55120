import { Valid, Validated, createBinder, defineConstraint, defineSchemas } from 'bindwell';
import { expect, test } from 'vitest';
import { brief, thrown } from '../support/outcomes.js';

const withField = (field) => ({ models: { Form: { fields: { a: field } } } });

test("stored fields are converted and validated like a class, with groups and the user's constraints", () => {
  const Even = defineConstraint({ name: 'Even', validate: (value) => value % 2 === 0 });
  const stored = {
    groups: { Final: { extends: ['Default'] } },
    models: {
      Form: {
        constraints: [{ name: 'Same', field: 'again', comparingField: 'count' }],
        fields: {
          count: { type: 'int', constraints: [{ name: 'Even', groups: ['Final'] }] },
          again: { type: 'int' },
          day: { type: 'localDate', format: 'dd.MM.yyyy', name: 'on' },
          tags: {
            type: { list: 'string' },
            default: ['new'],
            each: [{ name: 'AnyOf', constraints: [{ name: 'Email' }, { name: 'Length', max: 3 }] }],
          },
        },
      },
    },
  };
  const { models, groups } = defineSchemas(JSON.parse(JSON.stringify(stored)), { constraints: [Even] });
  expect(createBinder(models.Form, Valid())({ count: '1', again: 1, on: '31.01.2030' }).throwIfErrors()).toEqual({
    count: 1,
    again: 1,
    day: '2030-01-31',
    tags: ['new'],
  });
  expect(brief(createBinder(models.Form, Validated(groups.Final))({ count: 1, tags: ['long'] }))).toEqual([
    'count Even',
    'tags[0] AnyOf',
    'again Same',
  ]);
  expect(new models.Form().tags).not.toBe(new models.Form().tags);
});

test.each([
  [null, 'the definition'],
  [{}, 'models'],
  [withField({}), 'models.Form.fields.a.type'],
  [withField({ type: 'integer' }), 'models.Form.fields.a.type'],
  [withField({ type: { list: { enum: [] } } }), 'models.Form.fields.a.type.list.enum'],
  [withField({ type: 'int', contraints: [] }), 'models.Form.fields.a.contraints'],
  [
    withField({ type: 'int', constraints: [{ name: 'NotNull' }, { name: 'constructor' }] }),
    'models.Form.fields.a.constraints[1].name',
  ],
  [withField({ type: 'int', constraints: [{ name: 'Email' }] }), 'models.Form.fields.a.constraints[0]'],
  [withField({ type: 'int', constraints: [{ name: 'Min' }] }), 'models.Form.fields.a.constraints[0]'],
  [
    withField({ type: 'int', constraints: [{ name: 'NotNull', groups: ['Nope'] }] }),
    'models.Form.fields.a.constraints[0].groups[0]',
  ],
  [withField({ type: 'int', each: [] }), 'models.Form.fields.a.each'],
  [withField({ type: 'int', default: 'x' }), 'models.Form.fields.a.default'],
  [withField({ type: 'Form', default: {} }), 'models.Form'],
  [JSON.parse('{"models":{"Form":{"fields":{"__proto__":{"type":"json"}}}}}'), 'models.Form.fields.__proto__'],
  [{ models: { A: { extends: 'B' }, B: { extends: 'A' } } }, 'models.B.extends'],
  [{ groups: { A: { sequence: ['A'] } }, models: {} }, 'groups.A.sequence[0]'],
])('a bad definition is refused with the path to the mistake: %#', (definition, path) => {
  expect(thrown(() => defineSchemas(definition))).toMatchObject({
    name: 'SchemaDefinitionError',
    path,
    message: expect.stringContaining(`${path}: `),
  });
});

test.each(['"];globalThis.broken=1;//', '${globalThis.broken=1}', '*/\u2028`\\', 'constructor'])(
  'the name %j is data',
  (name) => {
    const { models } = defineSchemas({
      models: { [name]: { fields: { [name]: { type: 'int', constraints: [{ name: 'Min', value: 1 }] } } } },
    });
    const result = createBinder(models[name], Valid())({ [name]: '0' });
    expect([brief(result), result.target[name], globalThis.broken]).toEqual([[`${name} Min`], 0, undefined]);
  },
);

const errorsOf = (type, sent) => brief(createBinder(type, Valid())(sent));

test('a stored model can be required by default', () => {
  const fields = {
    name: { type: 'string' },
    age: { type: 'int', optional: true },
    end: { type: 'localDate', nullable: true, default: null },
    tags: { type: { list: 'string' }, default: [] },
    marks: { type: { list: 'int' }, eachNullable: true, default: [] },
  };
  const { Form } = defineSchemas({ models: { Form: { requiredByDefault: true, fields } } }).models;
  expect(errorsOf(Form, { name: 'a', marks: [null] })).toEqual([]);
  expect(errorsOf(Form, { age: null, tags: [null] })).toEqual(['name NotNull', 'age NotNull', 'tags[0] NotNull']);
});

test('a stored field takes the types of time, and the options for reading', () => {
  const fields = {
    at: { type: 'localTime' },
    on: { type: 'localDateTime' },
    wait: { type: 'duration', default: '5s', constraints: [{ name: 'DurationMax', value: '1m' }] },
    seen: { type: 'date', epoch: 'seconds', aliases: ['last_seen'] },
    ids: { type: { list: 'int' }, separator: '|' },
    mail: { type: 'string', constraints: [{ name: 'Email', strict: true }] },
  };
  const { Form } = defineSchemas({ models: { Form: { fields } } }).models;
  const sent = new URLSearchParams('at=14:05&on=2030-01-31T14:05&last_seen=60&ids=1|2');
  expect(createBinder(Form, Valid())(sent).throwIfErrors()).toEqual({
    at: '14:05:00',
    on: '2030-01-31T14:05:00',
    wait: 5000,
    seen: new Date(60_000),
    ids: [1, 2],
  });
  expect(errorsOf(Form, { wait: '2m', mail: 'a@host' })).toEqual(['wait DurationMax', 'mail Email']);
});

test('a stored model that has the name of a newer type keeps its meaning', () => {
  const { models } = defineSchemas({
    models: { duration: { fields: { days: { type: 'int' } } }, Trip: { fields: { length: { type: 'duration' } } } },
  });
  expect(createBinder(models.Trip)({ length: { days: 2 } }).target.length).toBeInstanceOf(models.duration);
});

test('a stored field can be a choice between models, with a default', () => {
  const oneOf = { property: 'kind', choices: { card: 'Card', bank: 'Bank' }, default: 'card' };
  const { models } = defineSchemas({ models: { Card: {}, Bank: {}, Form: { fields: { pay: { type: { oneOf } } } } } });
  const chosen = [{}, { kind: 'bank' }].map((pay) => createBinder(models.Form)({ pay }).target.pay.constructor);
  expect(chosen).toEqual([models.Card, models.Bank]);
});

test.each([
  [{ equals: 'firm' }, ['firm']],
  [{ in: ['firm', 'club'] }, ['firm', 'club']],
  [{ present: false }, [undefined]],
])('a stored rule can apply only when another field is %j', (condition, kinds) => {
  const when = [{ field: 'kind', ...condition, constraints: [{ name: 'NotBlank' }] }];
  const fields = { kind: { type: 'string' }, vat: { type: 'string', when } };
  const { Form } = defineSchemas({ models: { Form: { fields } } }).models;
  expect(['firm', 'club', 'person', undefined].filter((kind) => errorsOf(Form, { kind }).length > 0)).toEqual(kinds);
});

test.each([
  [{ type: 'duration' }, '10s', 'PT10S', '11s'],
  [{ type: 'localTime' }, '9:00', '09:00:00', '09:01'],
  [{ type: 'date' }, '2030-01-31', '2030-01-31T01:00:00+01:00', '2030-02-01'],
  [{ type: 'date', format: 'dd.MM.yyyy' }, '31.01.2030', '2030-01-31', '01.02.2030'],
  [{ type: { enum: ['yes', 'no'] } }, 'Yes', 'yes', 'no'],
  [{ type: 'bigint' }, '9007199254740993', '9007199254740993', '9007199254740992'],
  [{ type: 'boolean' }, false, 'off', 'on'],
  [{ type: 'string', constraints: [{ name: 'Length', max: 3 }] }, '', '', 'a'],
])('a condition on %j reads %j as a request would', (field, equals, same, other) => {
  const why = { type: 'string', when: [{ field: 'a', equals, constraints: [{ name: 'NotNull' }] }] };
  const { Form } = defineSchemas({
    models: { Form: { extends: 'Base', fields: { why } }, Base: { fields: { a: field } } },
  }).models;
  expect([same, other, null].map((a) => errorsOf(Form, { a }))).toEqual([['why NotNull'], [], []]);
});

test('a stored model can extend a mapped type, whose source may name it', () => {
  const user = {
    id: { type: 'int' },
    role: { type: 'string', default: 'guest' },
    next: { type: 'Patch', optional: true },
  };
  const { models } = defineSchemas({
    models: {
      Patch: { extends: { intersection: [{ pick: 'User', fields: ['id'] }, { partial: 'New' }] } },
      New: { extends: { omit: 'User', fields: ['id', 'next'] } },
      User: { requiredByDefault: true, fields: user },
    },
  });
  expect([{ ...new models.New() }, { ...new models.Patch() }]).toStrictEqual([{ role: 'guest' }, {}]);
  expect(errorsOf(models.User, { id: 1, next: { role: null } })).toEqual(['next.id NotNull', 'next.role NotNull']);
});

const whenever = (condition) =>
  withField({ type: 'int', when: [{ constraints: [{ name: 'NotNull' }], ...condition }] });

test.each([
  [withField({ type: 'int', optional: 'yes' }), 'models.Form.fields.a.optional'],
  [withField({ type: 'int', eachNullable: true }), 'models.Form.fields.a.eachNullable'],
  [withField({ type: 'int', aliases: 'b' }), 'models.Form.fields.a.aliases'],
  [withField({ type: 'date', epoch: 'days' }), 'models.Form.fields.a'],
  [withField({ type: { list: 'int' }, separator: 5 }), 'models.Form.fields.a'],
  [
    withField({ type: { oneOf: { property: 'k', choices: { a: 'Form' }, default: 'b' } } }),
    'models.Form.fields.a.type.oneOf',
  ],
  [whenever({ field: 'b', equals: 1 }), 'models.Form.fields.a.when[0].field'],
  [whenever({ field: 'a', equals: 'many' }), 'models.Form.fields.a.when[0].equals'],
  [whenever({ field: 'a', in: [1, ''] }), 'models.Form.fields.a.when[0].in[1]'],
  [whenever({ field: 'a' }), 'models.Form.fields.a.when[0]'],
  [whenever({ field: 'a', in: [{}] }), 'models.Form.fields.a.when[0].in[0]'],
  [{ models: { A: {}, B: { extends: { omit: 'A', fields: ['x'] } } } }, 'models.B.extends.fields[0]'],
  [{ models: { A: { extends: { partial: 'A' } } } }, 'models.A.extends.partial'],
])('a mistake in presence, options, conditions or mapped types has its path: %#', (definition, path) => {
  expect(thrown(() => defineSchemas(definition))).toMatchObject({ name: 'SchemaDefinitionError', path });
});

test('intersections that double at each step are refused', () => {
  const models = { M0: {} };
  for (let index = 1; index < 40; index++)
    models[`M${index}`] = { extends: { intersection: Array(2).fill(`M${index - 1}`) } };
  expect(() => defineSchemas({ models })).toThrow('joins too many models');
});
