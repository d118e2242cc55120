import 'reflect-metadata';
import { Field, ListOf, NotNull, OneOf, Size, Valid, createBinder, createValidator, toJson, toPlain } from 'bindwell';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { expect, test } from 'vitest';

class PublicUser {
  @Field(String) name: string;
  @Exclude() password: string;
  @Field(String, { writeOnly: true, name: 'api_token' }) token: string;
}

class UserEntity {
  name = 'ada';
  password = 'secret';
  token = 'secret';
}

const user = () => Object.assign(new PublicUser(), new UserEntity());

test('what the declared class hides stays hidden in an entity of another class', () => {
  class Post {
    @Type(() => PublicUser) author = new UserEntity();
    @Field(ListOf(PublicUser)) readers = [new UserEntity(), { name: 'bo', api_token: 'secret' }];
    @Type((options) => options.object && PublicUser) editor = { toJSON: () => new UserEntity() };
  }
  const wanted = { author: { name: 'ada' }, readers: [{ name: 'ada' }, { name: 'bo' }], editor: { name: 'ada' } };
  expect([toPlain(new Post()), toPlain(new Post(), Post)]).toEqual([wanted, wanted]);
});

test('what the actual class hides stays hidden under a type that declares it', () => {
  class Login {
    @Field(String) name: string;
    @Field(String) password: string;
  }
  expect(toJson(user(), Login)).toBe('{"name":"ada"}');
});

test('what toJSON gives is written like any other value', () => {
  class Page {
    constructor(readonly items: unknown[]) {}
    toJSON() {
      return { items: this.items, total: this.items.length };
    }
  }
  expect(JSON.stringify(toPlain(new Page([user()])))).toBe('{"items":[{"name":"ada"}],"total":1}');
});

test("a decorated class's own toJSON still keeps its secret behind another toJSON, and in violations", () => {
  class Member {
    @NotNull() name: string;
    hash = 'secret';
    @Field(String, { writeOnly: true }) pin = 'secret';
    toJSON() {
      return { kind: 'member', pin: this.pin };
    }
  }
  expect(toJson({ toJSON: () => [new Member()] })).toBe('[{"kind":"member"}]');
  expect(JSON.stringify(createValidator().validate(new Member()))).toMatch(/^(?!.*secret).*member/);
});

test('a toJSON that gives its own object is called once', () => {
  const value = {
    user: user(),
    toJSON() {
      return this;
    },
  };
  expect(toJson(value)).toBe('{"user":{"name":"ada"}}');
});

test('an object whose toJSON gives text stays as it is', () => {
  const url = new URL('http://a.example/');
  expect(toPlain({ url }).url).toBe(url);
});

test('a plain object in a OneOf field hides what its choice hides, or with no choice what any does', () => {
  class Event {
    @Field(ListOf(OneOf('kind', { user: PublicUser }))) actors = [
      { kind: 'user', password: 'secret' },
      { token: 'secret' },
    ];
  }
  expect(toPlain(new Event())).toEqual({ actors: [{ kind: 'user' }, {}] });
});

test("class-transformer's decorators hold for a row that is written by type", () => {
  @Exclude()
  class Card {
    @Expose({ name: 'card_id' }) @Type(() => Number) id: number;
    @Expose() @Field(Date) @Transform(({ value }) => value.getUTCFullYear(), { toPlainOnly: true }) since: Date;
    @Expose({ toPlainOnly: true }) @Type(() => PublicUser) owner: PublicUser;
    @Expose({ groups: ['admin'] }) note: string;
    @Field(String) pin: string;
    @Expose() label() {
      return `#${this.id}`;
    }
  }
  const row = { id: '7', since: new Date(0), owner: { name: 'ada', hash: 'secret' }, note: 'secret', pin: 'secret' };
  const wanted = { card_id: 7, since: 1970, owner: { name: 'ada' }, label: '#7' };
  expect([toPlain(row, Card), JSON.parse(toJson(row, Card))]).toEqual([wanted, wanted]);
});

class SignUp {
  @Field(String) @Size({ min: 8, message: '{validatedValue} is short' }) name = 'ada';
  @Field(String, { writeOnly: true }) @Size({ min: 8, message: '{validatedValue} is short' }) password = 'secret';
  @Field(String) @Exclude({ toPlainOnly: true }) @Size({ min: 8, message: '{validatedValue} is short' }) pin = 'secret';
}

test('the JSON of violations has no hidden field', () => {
  const violations = JSON.parse(JSON.stringify(createValidator().validate(new SignUp())));
  expect(violations.map(({ message, invalidValue, rootBean }) => [message, invalidValue, rootBean])).toEqual([
    ['ada is short', 'ada', { name: 'ada' }],
    ['… is short', undefined, { name: 'ada' }],
    ['… is short', undefined, { name: 'ada' }],
  ]);
});

test('a violation still has the hidden value for the program', () => {
  expect(createValidator().validate(new SignUp())[1].invalidValue).toBe('secret');
});

test('the JSON of a violation under a hidden field has nothing of that object', () => {
  class Keys {
    @Field(String) key = 'secret';
    @Field(String) @NotNull() id: string;
  }
  class Client {
    @Field(Keys, { writeOnly: true }) @Valid() keys = new Keys();
  }
  expect(JSON.stringify(createValidator().validate(new Client()))).toMatch(/^(?!.*secret).*keys\.id/);
});

test("the JSON of a method's violations has no hidden field of its arguments", () => {
  class Users {
    add(@Valid() _signUp: SignUp) {}
  }
  const violations = createValidator().validateParameters(new Users(), 'add', [new SignUp()]);
  expect(JSON.stringify(violations)).toMatch(/^(?!.*secret).*ada is short/);
});

test('the JSON of a binding result has no hidden field', () => {
  const result = createBinder(SignUp, Valid())({});
  expect(JSON.stringify([result, result.allErrors]) + toJson(result)).toMatch(/^(?!.*secret).*ada is short/);
});
