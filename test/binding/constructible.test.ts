import { expect, test } from 'vitest';
import * as b from 'bindwell';
import { bind } from 'bindwell/express';

class Money {
  @b.Field(b.Int) cents;
  constructor(text) {
    this.cents = Number(text.replace('.', ''));
  }
}

class Frozen {
  @b.Field(b.Int) x = 0;
  constructor() {
    Object.freeze(this);
  }
}

class Sealed {
  @b.Field(b.Int) x = 0;
  constructor() {
    Object.seal(this);
  }
}

const holders = [
  ['an argument', (type) => type],
  ['an element', (type) => b.ListOf(type)],
  ['a nested field', (type) => b.Model({ inner: b.Model({ value: b.MapOf(type) }) })],
  ['a choice', (type) => b.OneOf('kind', { one: type })],
];

test.each(holders)('as %s, a class whose constructor needs arguments is refused at mounting', (_, hold) => {
  expect(() => bind({ body: b.RequestBody(hold(Money), b.Valid()) })).toThrow(/Money cannot be bound.*no arguments/);
});

test.each(holders)('as %s, a class that freezes itself is refused at mounting', (_, hold) => {
  expect(() => bind({ body: b.RequestBody(hold(Frozen), b.Valid()) })).toThrow(
    /Frozen cannot be bound.*Freeze it after/,
  );
});

test('a route with initBinder is refused too, if the class is its whole argument', () => {
  expect(() => bind({ body: b.RequestBody(Frozen) }, { initBinder() {} })).toThrow('Frozen cannot be bound');
});

test('binders and configurations refuse such a class too', () => {
  expect(() => b.createBinder(Frozen)).toThrow(b.DeclarationError);
  expect(() => new b.DataBinder(Money)).toThrow(b.DeclarationError);
  expect(() => b.bindConfig(Money, {})).toThrow(b.DeclarationError);
});

test('a class that only seals itself binds', () => {
  expect(b.createBinder(Sealed)({ x: '2' }).target.x).toBe(2);
});

test('a constructor may have parameters that it can do without', () => {
  class Point {
    @b.Field(b.Int) x;
    constructor(values) {
      Object.assign(this, values);
    }
  }
  expect(b.createBinder(Point)({ x: 1 }).target).toEqual({ x: 1 });
});

test('a stored object needs no constructor', () => {
  const binder = new b.DataBinder(new Money('1.50'));
  binder.bind({ cents: '7' });
  expect(binder.bindingResult.target.cents).toBe(7);
});
