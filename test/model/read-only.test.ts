import { describe, expect, test } from 'vitest';
import * as b from 'bindwell';

const bind = (type, values) => b.createBinder(type, b.Valid())(values);

@b.RequiredByDefault()
class Post {
  @b.Field(b.Int, { readOnly: true }) @b.Min(1) id;
  @b.Field(String, { readOnly: true }) @b.Length({ min: 2 }) slug;
  @b.Field(b.Int, { readOnly: true }) views = 0;
  @b.NotBlank() title;
}

describe('readOnly', () => {
  test.each([
    ['JSON', { id: 7, slug: 'x', views: 'many', title: 'Emma' }],
    ['a form', new URLSearchParams('id=7&slug=x&views=many&_views=on&title=Emma')],
  ])('is neither bound from %s nor required', (_, values) => {
    expect({ ...bind(Post, values).throwIfErrors() }).toEqual({ views: 0, title: 'Emma' });
  });

  test('is written, and its rules check a value that is there', () => {
    const post = Object.assign(new Post(), { id: 0, slug: 'emma', title: 'Emma' });
    expect(JSON.parse(b.toJson(post, Post))).toEqual({ id: 0, slug: 'emma', views: 0, title: 'Emma' });
    expect(
      b
        .defaultValidator()
        .validate(post)
        .map(({ code }) => code),
    ).toEqual(['Min']);
  });

  test('is inherited, until a subclass sets it to false', () => {
    class Imported extends b.OmitType(Post, ['views']) {
      @b.Field(b.Int, { readOnly: false }) id;
    }
    expect({ ...bind(Imported, { id: 7, slug: 'x', title: 'Emma' }).throwIfErrors() }).toEqual({
      id: 7,
      title: 'Emma',
    });
    expect(bind(Imported, { title: 'Emma' }).fieldErrors.map(({ field }) => field)).toEqual(['id']);
  });

  test('may share its name with a writeOnly field', () => {
    const Key = b.Model({
      masked: b.Field(String, { readOnly: true, name: 'key', default: '***' }),
      key: b.Field(String, { writeOnly: true }),
    });
    const key = bind(Key, { key: 'secret' }).throwIfErrors();
    expect([key.key, b.toJson(key, Key)]).toEqual(['secret', '{"key":"***"}']);
  });

  test('is data in a definition', () => {
    const fields = { id: { type: 'int', readOnly: true }, views: { type: 'int', readOnly: true, default: '3' } };
    const { models } = b.defineSchemas({ models: { Row: { requiredByDefault: true, fields } } });
    expect({ ...bind(models.Row, { id: 1, views: 9 }).throwIfErrors() }).toEqual({ views: 3 });
  });

  test('holds, like writeOnly, where a definition restates the field', () => {
    const Row = { fields: { id: { type: 'int', readOnly: true }, pin: { type: 'int', writeOnly: true } } };
    const written = (id, pin) => {
      const fields = { id: { type: 'int', ...id }, pin: { type: 'int', ...pin } };
      const { Child } = b.defineSchemas({ models: { Row, Child: { extends: 'Row', fields } } }).models;
      return b.toJson(bind(Child, { id: 1, pin: 2 }).target, Child);
    };
    expect([written(), written({ readOnly: false }, { writeOnly: false })]).toEqual(['{}', '{"id":1,"pin":2}']);
  });

  test('is absent from a Model until the program sets it, and stays readOnly in an intersection', () => {
    const [Stored, Sent] = [b.Model({ id: b.Field(b.Int, { readOnly: true }) }), b.Model({ id: b.Int })];
    for (const type of [Stored, b.IntersectionType(Stored, Sent), b.IntersectionType(Sent, Stored)]) {
      expect(bind(type, { id: 1 }).throwIfErrors().id).toBeUndefined();
    }
  });

  test.each([
    ['beside writeOnly', b.Field(String, { readOnly: true, writeOnly: true }), /never bound or written/],
    ['beside aliases', b.Field(String, { readOnly: true, aliases: ['b'] }), /aliases are never bound/],
    ['as text', b.Field(String, { readOnly: 'yes' }), /must be true or false/],
    ['on an element', b.ListOf(String, b.Field(String, { readOnly: true })), /goes on the field/],
  ])('is refused %s', (_, a, message) => {
    expect(() => bind(b.Model({ a }), {})).toThrow(message);
  });
});
