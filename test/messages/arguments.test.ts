import * as b from 'bindwell';
import { describe, expect, test } from 'vitest';

const validatorWith = (en: Record<string, string>) => b.createValidator({ messages: { en } });
const messagesOf = (violations: readonly { message: string }[]) => violations.map(({ message }) => message);

describe('an attribute that names a field', () => {
  @b.Same({ field: 'again', comparingField: 'password' })
  class Login {
    @b.Field(String) password = 'a';
    @b.Field(String) again = 'b';
  }
  class Form {
    @b.Field(Login) @b.Valid() first = new Login();
    @b.Field(Login) @b.Valid() second = new Login();
  }
  const labels = { password: 'Password', again: 'Repetition' };

  test('is worded by its label, in a validation and in a binding', () => {
    const validator = validatorWith({ ...labels, Same: '{2} must equal {1}' });
    expect(messagesOf(validator.validate(new Login()))).toEqual(['Repetition must equal Password']);
    expect(messagesOf(b.createBinder(Login, b.Valid(), { validator })({}).allErrors)).toEqual([
      'Repetition must equal Password',
    ]);
  });

  test('has the label of its own path', () => {
    const validator = validatorWith({ ...labels, 'form.second.password': 'PIN' });
    expect(messagesOf(validator.validate(new Form()))).toEqual([
      'must be the same as Password',
      'must be the same as PIN',
    ]);
  });

  test('keeps its name if it has no label', () => {
    expect(messagesOf(b.createValidator().validate(new Login()))).toEqual(['must be the same as password']);
  });
});

test.each(['NotBlank.line.sku', 'NotBlank.sku', 'NotBlank.add.line.sku', 'NotBlank.String'])(
  'the code %s finds a field of a parameter',
  (code) => {
    class Line {
      @b.Field(String) @b.NotBlank() sku = '';
    }
    const validator = validatorWith({ [code]: 'found' });
    const add = b.validated((line: Line) => line, { name: 'add', params: { line: b.Valid() }, validator });
    expect(() => add(new Line())).toThrow('add.line.sku: found');
  },
);

test('a bound that a rule was not given has no text', () => {
  class Box {
    @b.Range({ min: 7, message: '{min}..{max}|{1}' }) size = 1;
  }
  expect(messagesOf(b.createValidator().validate(new Box()))).toEqual(['7..|']);
});
