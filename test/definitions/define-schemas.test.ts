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
