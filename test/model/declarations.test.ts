import {
  Check,
  ConvertGroup,
  Default,
  Email,
  Field,
  Int,
  Json,
  Length,
  ListOf,
  Min,
  NotBlank,
  NotEmpty,
  NotNull,
  NotValidated,
  OneOf,
  Pattern,
  Valid,
  createBinder,
  defineModel,
  group,
} from 'bindwell';
import { expect, test } from 'vitest';
import { brief, make, model, violations, warnings } from '../support/outcomes.js';

test('rules accumulate through inheritance, and the parent gains none', () => {
  class Parent {
    @Email() contact;
  }
  class Child extends Parent {
    @Length({ min: 5 }) contact;
  }
  expect(violations(make(Child, { contact: 'abc' }))).toEqual(['contact Email', 'contact Length']);
  expect(violations(make(Parent, { contact: 'abc' }))).toEqual(['contact Email']);
});

test('a rule that a subclass restates is reported once', () => {
  class Parent {
    @Min(1) count;
  }
  class Child extends Parent {
    @Min(1) count;
  }
  expect(violations(make(Child, { count: 0 }))).toEqual(['count Min']);
});

test('only declared fields are bound, and initialisers are defaults', () => {
  class Page {
    @Field(Int) size = 20;
    @NotBlank() title;
    admin = false;
  }
  expect(createBinder(Page, Valid())({ title: 'x', admin: true }).target).toEqual(make(Page, { title: 'x' }));
});

test('a class can contain itself', () => {
  class Node {
    @Field(() => Node) @Valid() next;
    @Field(Int) @Min(1) value;
  }
  expect(brief(createBinder(Node, Valid())({ next: { next: { value: 0 } } }))).toEqual(['next.next.value Min']);
});

test('a field may have the name of something that every object inherits', () => {
  const type = model({ constructor: [NotBlank()], toString: [Field(Int), NotNull()] });
  expect(brief(createBinder(type, Valid())({}))).toEqual(['constructor NotBlank', 'toString NotNull']);
  expect({ ...createBinder(type, Valid())({ constructor: 'a', toString: '1' }).throwIfErrors() }).toEqual({
    constructor: 'a',
    toString: 1,
  });
});

test.each([
  ['a field with no type', { lines: NotEmpty() }, /Bean\.lines has no type.*@Field/],
  [
    'a rule on a type that it cannot check',
    { age: [Field(Int), Email()] },
    /Bean\.age: Email cannot check a value of type Int/,
  ],
  ['an element rule on the list', { tags: [Field(ListOf(String)), Length({ min: 1 })] }, /ListOf\(type, Length/],
  ['impossible bounds', { name: Length({ min: 3, max: 2 }) }, /Bean\.name: Length: min and max/],
  ['a misspelt attribute', { name: Length({ minimum: 3 }) }, /no option "minimum"/],
  ['a broken pattern', { name: Pattern('(') }, /Bean\.name: Pattern/],
  ['a vague type', { tags: Field(Array) }, /Use ListOf/],
  [
    'OneOf as a union',
    { id: Field(OneOf([String, Number])) },
    /Bean\.id: OneOf chooses between classes.*Standard Schema/,
  ],
  ['OneOf with no choices', { id: Field(OneOf(String, Number)) }, /OneOf chooses between classes/],
  ['a name that is no string', { id: Field(Int, { name: 5 }) }, /name must be a string/],
  ['a class that is not loaded yet', { team: Field(undefined) }, /write \(\) => Class/],
  ['a format on text', { name: Field(String, { format: 'yyyy' }) }, /format does nothing/],
  ['two fields with one wire name', { a: Field(Int, { name: 'b' }), b: Field(Int) }, /both named "b"/],
  ['a group given as text', { name: NotBlank({ groups: ['Create'] }) }, /array of groups/],
  ['ConvertGroup without Valid', { a: [Field(Json), ConvertGroup(Default, group('G'))] }, /no Valid/],
])('planning refuses %s', (_, members, message) => {
  expect(() => createBinder(model(members), Valid())).toThrow(message);
});

test('a decorator that was not called is refused', () => {
  expect(() => model({ name: NotBlank })).toThrow(/Call it/);
  expect(() => {
    class Broken {
      @NotBlank name;
    }
    return Broken;
  }).toThrow(/must be called/);
  class Unmarked {
    @Field(Json) @Valid nested;
  }
  expect(() => createBinder(Unmarked)({})).toThrow(/has its brackets/);
});

test('declarations on a class that is in use are refused, not lost', () => {
  const type = model({ name: NotBlank() });
  createBinder(type, Valid());
  expect(() => defineModel(type, { other: NotBlank() })).toThrow(/already in use/);
});

test('rules that no marker reaches give one warning, unless NotValidated says that it is meant', () => {
  const said = warnings();
  class Top {
    @NotBlank() name;
  }
  class Inner {
    @NotBlank() name;
  }
  class Meant {
    @NotBlank() name;
  }
  class Outer {
    @Field(ListOf(Inner)) inner;
    @Field(Meant) @NotValidated() meant;
  }
  for (const _ of [1, 2]) createBinder(Top);
  createBinder(Meant, NotValidated());
  createBinder(Outer, Valid());
  expect(said).toEqual([
    expect.stringContaining('rules of Top are never'),
    expect.stringContaining('Outer.inner: the rules of Inner'),
  ]);
});

test("a subclass that restates a list keeps its parent's element rules", () => {
  class Parent {
    @Field(ListOf(String, NotBlank())) tags;
  }
  class Child extends Parent {
    @Field(ListOf(String, Length({ max: 3 }))) tags;
  }
  expect(violations(make(Child, { tags: [' ', 'long'] }))).toEqual(['tags[0] NotBlank', 'tags[1] Length']);
  expect(violations(make(Parent, { tags: ['long'] }))).toEqual([]);
});

test('what is validated is what a setter has made of a value', () => {
  class Aliased {
    @Length({ max: 3 }) name = '';
    @Field(String) set alias(value) {
      this.name = value;
    }
  }
  class Stripping {
    constructor() {
      let name;
      Object.defineProperty(this, 'name', {
        get: () => name,
        set(value) {
          name = value.replace(/<.*>/, '');
        },
      });
    }
  }
  expect(brief(createBinder(Aliased, Valid())({ alias: 'long' }))).toEqual(['name Length']);
  expect(brief(createBinder(ListOf(defineModel(Stripping, { name: NotBlank() })), Valid())([{ name: '<b>' }]))).toEqual(
    ['[0].name NotBlank'],
  );
});

test('in classes that contain each other, a rule of your own runs whichever class was used first', () => {
  class Author {
    @Field(() => Book) @Valid() book;
    @Field(String) @Check((name) => name !== 'nobody') name;
  }
  class Book {
    @Field(Author) @Valid() author;
  }
  expect(brief(createBinder(Author, Valid())({ book: {} }))).toEqual([]);
  expect(brief(createBinder(Book, Valid())({ author: { name: 'nobody' } }))).toEqual(['author.name Check']);
});
