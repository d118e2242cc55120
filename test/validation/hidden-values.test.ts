import { inspect } from 'node:util';
import * as b from 'bindwell';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';

const SECRET = 'hunter2-secret';

/** All that a program is likely to send or log of a result. */
function outputsOf(result: b.BindingResult): string {
  const error = new b.MethodArgumentNotValidError([result]);
  const errors = result.allErrors.map((one) => [one.message, one.rejectedValue, one.arguments]);
  return [JSON.stringify(result), inspect(result, { depth: null }), inspect(error), inspect(errors)].join('\n');
}

const hidden = (type: b.TypeLike = String) => b.Field(type, { writeOnly: true });

describe('a writeOnly value is in no error and no form', () => {
  const Quoting = b.defineConstraint<string>({
    name: 'Quoting',
    validate(value, _attributes, context) {
      context.addViolation({ message: '{given} is weak', parameters: { given: value } });
      return true;
    },
  });
  const validator = b.createValidator({ messages: { en: { typeMismatch: '{validatedValue} does not fit' } } });

  test.each([
    ['a rule', [hidden(), b.Length({ max: 3, message: '{validatedValue} is long' })], SECRET],
    ['a parameter of addViolation', [hidden(), Quoting()], SECRET],
    ['a conversion', [hidden(b.Int)], SECRET],
    ['an element', [hidden(b.ListOf(b.Int))], [SECRET]],
    ['a schema', [hidden(v.pipe(v.string(), v.email()))], SECRET],
    ['a schema that changes it first', [hidden(v.pipe(v.string(), v.toUpperCase(), v.email()))], SECRET],
    ['a member of a schema', [hidden(v.object({ pin: v.number() }))], { pin: SECRET }],
  ])('when %s refuses it', (_, declarations, secret) => {
    const Login = b.defineModel(class Login {}, { secret: declarations } as never);
    const result = b.createBinder(Login, b.Valid(), { validator })({ secret });
    expect(result.errorCount).toBe(1);
    expect(outputsOf(result).toLowerCase()).not.toContain(SECRET);
    expect(result.getFieldValue('secret')).toBeUndefined();
  });

  class Account {
    @b.Field(String) name = 'ada';
    @hidden() password = SECRET;
  }
  class Team {
    @b.Field(Account) owner = new Account();
    @b.Field(b.ListOf(Account)) members = [new Account()];
  }

  test('when it is stored, and a page shows it or an object around it', () => {
    const { bindingResult } = new b.DataBinder(new Team());
    expect(bindingResult.getFieldValue('owner.password')).toBeUndefined();
    expect(bindingResult.getFieldValue('members[0].password')).toBeUndefined();
    expect(bindingResult.getFieldValue('owner')).toEqual({ name: 'ada' });
    expect(bindingResult.getFieldValue('members')).toEqual([{ name: 'ada' }]);
  });

  test('when an object around it is refused', () => {
    const result = b.createBinder(Team)({ owner: [{ password: SECRET }, {}] });
    expect([result.errorCount, result.getFieldValue('owner')]).toEqual([1, undefined]);
  });

  test('when it is in one choice of a OneOf, whose other choice has a field of the same name', () => {
    class Card extends b.Model({ at: [b.Field(Date, { format: 'dd.MM.yyyy' })], pin: [hidden()] }) {}
    class Cash extends b.Model({ at: String }) {}
    const bind = b.createBinder(b.Model({ pay: b.OneOf('kind', { cash: Cash, card: Card }) }));
    expect(bind({ pay: { kind: 'cash', at: 'desk' } }).getFieldValue('pay')).toEqual({ at: 'desk' });
    expect(bind({ pay: { kind: 'card', at: '31.01.2024', pin: SECRET } }).getFieldValue('pay')).toEqual({
      at: '31.01.2024',
    });
  });

  test('when it is a parameter', () => {
    const params = { password: [hidden(), b.Length({ max: 3, message: '{validatedValue} is long' })] };
    const logIn = b.validated(async (password: string) => password, { params });
    return expect(logIn(SECRET).catch((error) => error.message + JSON.stringify(error.violations))).resolves.toMatch(
      new RegExp(`^(?!.*${SECRET}).*is long`),
    );
  });

  test('when the program rejects it', () => {
    const result = b.createBinder(Account)({});
    result.rejectValue('password', 'weak', [SECRET], '{0} is weak');
    expect(outputsOf(result)).not.toContain(SECRET);
  });

  test('when a violation is logged', () => {
    class Login {
      @hidden() @b.Length({ max: 3 }) password = SECRET;
    }
    const violations = b.createValidator().validate(new Login());
    expect(inspect(violations, { depth: null })).toContain('password');
    expect(inspect(violations, { depth: null }) + JSON.stringify(violations)).not.toContain(SECRET);
  });
});

test('console.log shows the errors of a result', () => {
  class User {
    @b.Field(b.Int) @b.Min(18) age = 0;
  }
  const text = inspect(b.createBinder(User, b.Valid())({ age: 9 }));
  expect(text).toMatch(/^BindingResult/);
  for (const part of ["field: 'age'", "code: 'Min'", 'must be at least 18', 'rejectedValue: 9']) {
    expect(text).toContain(part);
  }
});

test('a form shows a stored value as its type reads it', () => {
  class Money {
    toString() {
      return '1.50';
    }
  }
  class Tags {
    *[Symbol.iterator]() {
      yield* [new Date('2024-01-31T00:00:00Z')];
    }
  }
  class Row {
    @b.Field(b.Decimal) price: unknown = new Money();
    @b.Field(b.LocalDate) day: unknown = new Date('2024-01-31T00:00:00Z');
    @b.Field(b.ListOf(b.LocalDate)) days: unknown = new Tags();
  }

  const { bindingResult } = new b.DataBinder(new Row());
  expect(['price', 'day', 'days', 'days[0]'].map((path) => bindingResult.getFieldValue(path))).toEqual([
    '1.50',
    '2024-01-31',
    ['2024-01-31'],
    '2024-01-31',
  ]);
});
