import { Field, Int, ListOf, NotBlank, Valid, createBinder, createValidator } from 'bindwell';
import { expect, test } from 'vitest';

class Pet {
  @NotBlank() name;
}

class User {
  @NotBlank() firstName;
  @NotBlank() name;
  @Field(Int, { name: 'age_years' }) age;
  @Field(ListOf(Pet)) @Valid() pets;
}

const validator = createValidator({
  messages: {
    en: {
      NotBlank: '{0}?',
      typeMismatch: '{0}!',
      'user.firstName': 'Given name',
      firstName: 'unused',
      'pets.name': 'Pet',
      hello: 'Hello, {0} {name}',
    },
    de: { NotBlank: '{0}?', age: 'Alter', typeMismatch: '{0}!', hello: 'Hallo, {0}' },
  },
});

test("{0} is a field's label from the bundle, the most specific first, and else its path", () => {
  const messagesIn = (locale) =>
    createBinder(User, Valid(), { validator, locale })({ age_years: 'x', pets: [{}] }).allErrors.map(
      ({ message }) => message,
    );
  expect(messagesIn('en')).toEqual(['age_years!', 'Given name?', 'name?', 'Pet?']);
  expect(messagesIn('de')).toEqual(['Alter!', 'Given name?', 'name?', 'Pet?']);
});

test('a violation outside a binder has the label too', () => {
  expect(validator.validate(new User())[0].message).toBe('Given name?');
});

test.each([
  ['hello', { args: ['{1}'] }, 'Hello, {1} {name}'],
  ['hello', { args: { name: 'Ada' } }, 'Hello, {0} Ada'],
  ['hello', { args: ['Ada'], locale: 'de-CH, en;q=0.5' }, 'Hallo, Ada'],
  ['user.firstName', { locale: 'de' }, 'Given name'],
  ['Min', { args: { value: 3 } }, 'must be at least 3'],
  ['no.such.key', undefined, 'no.such.key'],
])('message looks up %s with %j', (code, options, text) => {
  expect(validator.message(code, options)).toBe(text);
});
