import { inspect } from 'node:util';
import { type } from 'arktype';
import {
  Check,
  Creator,
  DataBinder,
  EnumOf,
  Field,
  Int,
  IntersectionType,
  Json,
  ListOf,
  MapOf,
  Model,
  Naming,
  OmitType,
  OneOf,
  PartialType,
  PickType,
  RecordOf,
  RequestBody,
  SetOf,
  Valid,
  createBinder,
  createValidator,
  defineModel,
  standardSchema,
  toJson,
  toPlain,
} from 'bindwell';
import { toJsonSchema } from 'bindwell/openapi';
import { Exclude } from 'class-transformer';
import fc from 'fast-check';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import * as yup from 'yup';
import * as z from 'zod';
import { serveRoute } from '../openapi/documents.js';
import { hosts } from '../support/hosts.js';
import { make, model } from '../support/outcomes.js';

// A secret is planted in a hidden field, at the end of a random chain of owners, and looked for in every output.

const SECRET = 'hunter2secret';
const runs = (share) => ({ seed: Number(process.env.SEED ?? 19), numRuns: Number(process.env.RUNS ?? 300) / share });

/** The type of the hidden field, and a value with the secret in it. The second half refuse that value. */
const secrets = {
  string: () => [String, SECRET],
  list: () => [ListOf(String), [SECRET]],
  json: () => [Json, { deep: [SECRET] }],
  model: () => [model({ text: [Field(String), refusing()] }), { text: SECRET }],
  int: () => [Int, SECRET],
  enum: () => [EnumOf(['a']), SECRET],
  zod: () => [z.strictObject({}), { [SECRET]: 1 }],
  valibot: () => [v.pipe(v.string(), v.email()), SECRET],
  arkType: () => [type({ at: 'string.email' }), { at: SECRET }],
  yup: () => [yup.number(), SECRET],
};

const refusing = () => Check(() => false, { message: 'refuses {validatedValue}' });

const derivations = {
  none: (type) => type,
  subclass: (type) => class extends type {},
  partial: PartialType,
  pick: (type) => PickType(type, ['fullName', 'passWord'], { classRules: 'keep' }),
  omit: (type) => OmitType(type, ['nothing'], { classRules: 'keep' }),
  intersection: (type) => IntersectionType(Model({}), type),
};

/** The type of an owner's field, the value that it holds, the JSON that is sent for it, and the path into it. */
const holders = {
  one: [(type) => type, (one) => one, (one) => one, ''],
  list: [ListOf, (one) => [one], (one) => [one], '[0]'],
  set: [SetOf, (one) => new Set([one]), (one) => [one], '[0]'],
  map: [MapOf, (one) => new Map([['k', one]]), (one) => ({ k: one }), '[k]'],
  record: [RecordOf, (one) => ({ k: one }), (one) => ({ k: one }), '[k]'],
  oneOf: [
    (type) => OneOf('kind', { a: type }),
    (one) => Object.assign(one, { kind: 'a' }),
    (one) => ({ ...one, kind: 'a' }),
    '',
  ],
  schema: [standardSchema, (one) => one, (one) => one, ''],
};

/** An ORM copies a whole graph into plain objects. */
function copied(value) {
  if (Object(value) !== value) return value;
  if (Array.isArray(value) || value instanceof Set) return [...value].map(copied);
  const entries = value instanceof Map ? [...value] : Object.entries(value.dataValues ?? value);
  return Object.fromEntries(entries.map(([key, one]) => [key, copied(one)]));
}

/** The objects that may stand for an instance of a class. */
const stores = {
  instance: (type, data) => Object.assign(Object.create(type.prototype), data),
  row: (_, data) => data,
  accessors(type, data) {
    class Entity extends type {
      toJSON() {
        return copied(this);
      }
    }
    for (const key of Object.keys(data)) {
      Object.defineProperty(Entity.prototype, key, {
        get() {
          return this.dataValues[key];
        },
        set(value) {
          this.dataValues[key] = value;
        },
      });
    }
    return Object.assign(Object.create(Entity.prototype), { dataValues: data });
  },
};

const keyOf = (object) => fc.constantFrom(...Object.keys(object));

const plans = fc.record({
  secret: keyOf(secrets),
  hiding: fc.constantFrom('writeOnly', 'Exclude'),
  naming: fc.constantFrom('none', 'own', 'snake_case'),
  hasCreator: fc.boolean(),
  derivation: keyOf(derivations),
  store: keyOf(stores),
  owners: fc.array(fc.record({ holder: keyOf(holders), store: keyOf(stores) }), { maxLength: 2 }),
});

function plant({ secret, hiding, naming, hasCreator, derivation, store, owners }) {
  const [secretType, value] = secrets[secret]();
  class Account {
    passWord = value;
  }
  const options = { writeOnly: hiding === 'writeOnly', name: naming === 'own' ? 'pass_word' : undefined };
  if (hiding === 'Exclude') Exclude({ toPlainOnly: true })(Account.prototype, 'passWord');
  defineModel(
    Account,
    {
      fullName: Field(String, { name: 'name' }),
      passWord: [Field(secretType, options), refusing(), ...(secret === 'model' ? [Valid()] : [])],
      nothing: Field(String, { readOnly: true }),
    },
    refusing(),
    ...(naming === 'snake_case' ? [Naming(naming)] : []),
    ...(hasCreator && derivation === 'none' ? [Creator((fields) => make(Account, fields))] : []),
  );
  let Root = derivations[derivation](Account);
  let stored = stores[store](Root, { fullName: 'visible', passWord: value, nothing: null });
  let sent = { name: 'visible', [naming === 'none' ? 'passWord' : 'pass_word']: value };
  let paths = ['passWord'];
  for (const owner of owners) {
    const [typeOf, held, sentAs, index] = holders[owner.holder];
    Root = model({ inner: [Field(typeOf(Root)), Valid(), refusing()] });
    stored = stores[owner.store](Root, { inner: held(stored) });
    sent = { inner: sentAs(sent) };
    paths = ['inner', `inner${index}`, ...paths.map((path) => `inner${index}.${path}`)];
  }
  return { Root, stored, sent, paths };
}

function expectNoSecret(outputs) {
  const texts = Object.entries(outputs).map(([name, one]) => [
    name,
    typeof one === 'string' ? one : JSON.stringify(one),
  ]);
  expect(texts.filter(([, text]) => text?.includes(SECRET))).toEqual([]);
}

test('no response has the secret, with or without a type, and each has what is not hidden', () => {
  fc.assert(
    fc.property(plans, fc.constantFrom('keep', 'omit'), (plan, nulls) => {
      const { Root, stored } = plant(plan);
      const known = make(model({ root: Field(Root) }), { root: stored });
      const outputs = {
        typed: toJson(stored, Root, { nulls }),
        plain: toPlain(stored, Root, { nulls }),
        bySchema: toJson([stored], ListOf(standardSchema(Root)), { nulls }),
        untyped: toJson(known, undefined, { nulls }),
        inJson: toJson({ any: [known] }, Json, { nulls }),
        inAnySchema: toJson({ known }, z.object({ known: z.any() }), { nulls }),
        behindToJson: toJson({ toJSON: () => known }, undefined, { nulls }),
      };
      expectNoSecret(outputs);
      for (const output of Object.values(outputs)) expect(JSON.stringify(output)).toContain('visible');
      if (nulls === 'omit') expect(JSON.stringify(outputs)).not.toContain('null');
    }),
    runs(1),
  );
});

test('no report on a stored object has the secret, and no form shows it', () => {
  const validator = createValidator();
  fc.assert(
    fc.property(plans, (plan) => {
      const { Root, stored, paths } = plant(plan);
      const known = make(model({ root: [Field(Root), Valid()] }), { root: stored });
      const violations = validator.validate(known);
      const result = new DataBinder(known).validate();
      expectNoSecret({
        violations,
        messages: violations.map(({ message }) => message),
        result,
        logged: inspect(result.allErrors.map(String)),
        form: ['root', ...paths.map((path) => `root.${path}`)].map((path) => result.getFieldValue(path)),
      });
    }),
    runs(1),
  );
});

test('no error for a request has the secret that it sent', async () => {
  await fc.assert(
    fc.asyncProperty(plans, async (plan) => {
      const { Root, sent } = plant(plan);
      const result = await createBinder(Root, Valid()).async(sent);
      const { issues } = await standardSchema(Root)['~standard'].validate(sent);
      expect(result.hasErrors()).toBe(true);
      const thrown = await Promise.resolve()
        .then(() => result.throwIfErrors())
        .catch((error) => error);
      expectNoSecret({ result, written: toJson(result), issues, thrown, stack: thrown.stack });
    }),
    runs(1),
  );
});

test.each(hosts)('no problem and no document has the secret, on $name', async (host) => {
  await fc.assert(
    fc.asyncProperty(plans, async (plan) => {
      const { Root, sent } = plant(plan);
      const args = { root: RequestBody(Root, Valid()) };
      const { status, text } = await (await host.route(args))('/', { json: sent });
      const document = await serveRoute(host, args, { method: 'post', options: { responses: { 200: Root } } });
      expect(status).toBe(400);
      expectNoSecret({ text, document, jsonSchema: toJsonSchema(Root) });
    }),
    runs(10),
  );
});
