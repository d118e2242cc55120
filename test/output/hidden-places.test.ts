import { inherits, inspect } from 'node:util';
import * as b from 'bindwell';
import { toJsonSchema } from 'bindwell/openapi';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { make, model, violations } from '../support/outcomes.js';

const SECRET = 'hunter2';
const hidden = { writeOnly: true };

class Account {
  @b.NotBlank() name = '';
  @b.Field(String, hidden) password = SECRET;
}

test('a class that inherits only through its prototype has the hidden fields and the rules of its parent', () => {
  function Admin() {
    Object.assign(this, new Account());
  }
  inherits(Admin, Account);
  expect(b.toJson(new Admin())).toBe('{"name":""}');
  expect(violations(new Admin())).toEqual(['name NotBlank']);
});

test('the property behind a hidden accessor is not written', () => {
  class User {
    _id = 1;
    _password = SECRET;
    @b.Field(String, hidden) get password() {
      return this._password;
    }
  }
  expect(b.toJson(new User())).toBe('{"_id":1}');
});

test('a schema shows no default inside a hidden field, and no hidden field inside a default', () => {
  class Keys {
    @b.Field(String) key = SECRET;
  }
  class Settings {
    @b.Field(b.ListOf(Account)) accounts = [{ name: 'Ada', password: SECRET }];
    @b.Field(b.ListOf(Keys), hidden) keys;
    @b.Field(z.object({ default: z.string().default(SECRET) }), hidden) login;
  }
  const schema = toJsonSchema(Settings);
  expect(JSON.stringify(schema)).not.toContain(SECRET);
  expect(schema).toMatchObject({
    properties: { accounts: { default: [{ name: 'Ada' }] }, login: { properties: { default: { type: 'string' } } } },
  });
});

test('a class keeps its defaults where it is not hidden', () => {
  class Page {
    @b.Field(b.Int) size = 20;
  }
  const { $defs } = toJsonSchema(model({ first: b.Field(Page, hidden), second: b.Field(Page) }));
  expect([$defs.Page_WriteOnly.properties.size.default, $defs.Page.properties.size.default]).toEqual([undefined, 20]);
});

test('a message does not show a hidden number from which the schema took the separators', () => {
  const digits = v.transform((text: string) => Number(text.replaceAll(' ', '')));
  const Card = model({ number: b.Field(v.pipe(v.string(), digits, v.maxValue(5)), hidden) });
  expect(b.createBinder(Card)({ number: '4111 1111' }).fieldErrors[0]!.message).toBe('is not valid');
});

test('a logged error does not show JSON text that was refused', () => {
  const bind = b.createBinder(model({ account: b.Field(Account) }), b.NotValidated());
  const result = bind(new URLSearchParams({ account: `{"password":"${SECRET}"` }));
  expect(result.errorCount).toBe(1);
  expect(inspect(result.fieldErrors)).not.toContain(SECRET);
});

test('an error about a stored hidden value shows neither it nor its keys', () => {
  const Login = model({
    pin: b.Field(v.object({ code: v.pipe(v.number(), v.maxValue(5)), tries: v.number() }), hidden),
    tokens: b.Field(b.RecordOf(b.Int, b.Min(5)), hidden),
  });
  const binder = new b.DataBinder(make(Login, { pin: { code: 4711, tries: 0 }, tokens: { [SECRET]: 1 } }));
  binder.bind({ pin: { tries: 1 } });
  expect(binder.validate().fieldErrors).toMatchObject([
    { field: 'pin.code', message: 'is not valid' },
    { field: 'tokens', code: 'Min' },
  ]);
});

test('the fields that stand in for an instance which its Creator has not made are checked, and still hidden', () => {
  const fields = { id: b.Field(b.Int), name: b.Field(String), password: [b.Field(String, hidden), b.Email()] };
  const User = model(fields, b.Creator());
  const result = b.createBinder(User, b.Valid())({ id: 'x', name: 'Ada', password: SECRET });
  expect(result.fieldErrors.map(({ field }) => field)).toEqual(['id', 'password']);
  expect(b.toJson(result.target)).toBe('{"name":"Ada"}');
});
