import { Expose } from 'class-transformer';
import { describe, expect, test } from 'vitest';
import * as b from 'bindwell';
import { toJsonSchema } from 'bindwell/openapi';

const bind = (type, values) => b.createBinder(type, b.Valid())(values);
const wireNames = (type) => Object.keys(toJsonSchema(type).properties);

@b.Naming('snake_case')
class Person extends b.Model({ firstName: [String, b.NotBlank()], zipCode: b.Field(String, { name: 'ZIP' }) }) {}

describe('Naming', () => {
  test.each([
    ['firstName', 'first_name', 'first-name'],
    ['userID', 'user_id', 'user-id'],
    ['theURLValue', 'the_urlvalue', 'the-url-value'],
    ['URL', 'url', 'url'],
    ['address1', 'address1', 'address1'],
    ['line2Text', 'line2_text', 'line2-text'],
    ['userID2', 'user_id2', 'user-id2'],
    ['first_Name', 'first_name', 'first_-name'],
    ['_id', 'id', '_id'],
    ['großÜbung', 'groß_übung', 'groß-übung'],
  ])('spells %s as %s and as %s', (property, snake, kebab) => {
    const spelled = (style) => wireNames(b.Model({ [property]: String }, b.Naming(style)))[0];
    expect([spelled('snake_case'), spelled('kebab-case')]).toEqual([snake, kebab]);
  });

  test('a message names another field by its wire name', () => {
    const same = b.Same({ field: 'pinAgain', comparingField: 'newPin' });
    const type = b.Model({ newPin: String, pinAgain: String }, b.Naming('snake_case'), same);
    const { fieldErrors } = bind(type, { new_pin: '1', pin_again: '2' });
    expect(fieldErrors).toMatchObject([{ field: 'pin_again', message: 'must be the same as new_pin' }]);
  });

  test("binds by the wire name only, and a field's own name wins", () => {
    expect({ ...bind(Person, { first_name: 'Ada', ZIP: '1' }).throwIfErrors() }).toEqual({
      firstName: 'Ada',
      zipCode: '1',
    });
    expect(bind(Person, { firstName: 'Ada', zip_code: '1' }).errorCount).toBe(2);
  });

  test("class-transformer's name wins too", () => {
    class Row {}
    Expose({ name: 'NICK' })(Row.prototype, 'nickName');
    b.defineModel(Row, { nickName: b.Field(String), lastName: b.Field(String) }, b.Naming('snake_case'));
    expect(wireNames(Row)).toEqual(['NICK', 'last_name']);
  });

  test('covers inherited and added fields, and the nearest one wins', () => {
    class Employee extends Person {
      @b.Field(b.Int) roomNumber;
    }
    @b.Naming((property) => property.toUpperCase())
    class Loud extends Employee {}
    expect(wireNames(Employee)).toEqual(['first_name', 'ZIP', 'room_number']);
    expect(wireNames(Loud)).toEqual(['FIRSTNAME', 'ZIP', 'ROOMNUMBER']);
  });

  test('is kept by mapped types, for each field from its own source', () => {
    class Plain extends b.Model({ pageSize: b.Int }) {}
    class Dashed extends b.Model({ sortBy: String }, b.Naming('kebab-case')) {}
    class Picked extends b.PartialType(b.PickType(Person, ['firstName'])) {
      @b.Field(String) lastName;
    }
    const Joined = b.IntersectionType(Person, Plain, Dashed);
    @b.Naming('snake_case')
    class Renamed extends Joined {}
    expect(wireNames(Picked)).toEqual(['first_name', 'last_name']);
    expect(wireNames(b.OmitType(Joined, ['zipCode']))).toEqual(['first_name', 'pageSize', 'sort-by']);
    expect(wireNames(Renamed)).toEqual(['first_name', 'ZIP', 'page_size', 'sort_by']);
  });

  test('is data in a definition', () => {
    const define = (naming) => b.defineSchemas({ models: { Row: { naming, fields: { pageSize: { type: 'int' } } } } });
    expect(wireNames(define('kebab-case').models.Row)).toEqual(['page-size']);
    expect(() => define('camel')).toThrow(/^models\.Row\.naming: Naming takes/);
  });

  describe('with the other features', () => {
    class Line extends b.Model({ unitPrice: [b.Int, b.Min(1)] }, b.Naming('kebab-case')) {}
    class Order extends b.Model(
      {
        orderLines: [b.ListOf(Line), b.Valid()],
        isPaid: b.Field(Boolean, { default: true }),
        pinCode: [b.Field(String, { writeOnly: true }), b.Optional()],
      },
      b.Naming('snake_case'),
    ) {
      createdBy = 'ada';
    }
    const form = (text) => new URLSearchParams(text);

    test('a form has wire names, in paths and in the marker of a checkbox', () => {
      const order = bind(Order, form('order_lines[0].unit-price=3&_is_paid=on')).throwIfErrors();
      expect([order.orderLines[0].unitPrice, order.isPaid]).toEqual([3, false]);
    });

    test('an error has the wire name, and is found by either name', () => {
      const result = bind(Order, { order_lines: [{ 'unit-price': 0 }] });
      expect(result.fieldErrors.map(({ field }) => field)).toEqual(['order_lines[0].unit-price']);
      for (const path of ['order_lines[0].unit-price', 'orderLines[0].unitPrice']) {
        expect([result.getFieldError(path).code, result.getFieldValue(path)]).toEqual(['Min', 0]);
      }
    });

    test.each(['isPaid', 'is_paid', 'is_*'])('the restriction %s keeps the field from being set', (pattern) => {
      for (const sent of [{ is_paid: false, isPaid: false }, form('is_paid=false'), form('_is_paid=on')]) {
        const binder = new b.DataBinder(Order);
        binder.setDisallowedFields(pattern);
        binder.bind(sent);
        expect(binder.target.isPaid).toBe(true);
      }
    });

    test('a response has wire names, with a type or without', () => {
      const order = bind(Order, { order_lines: [{ 'unit-price': 3 }], pin_code: '1' }).throwIfErrors();
      const declared = { order_lines: [{ 'unit-price': 3 }], is_paid: true };
      expect(b.toPlain(order, Order)).toEqual(declared);
      expect(b.toPlain(order)).toEqual({ ...declared, created_by: 'ada' });
    });

    test('a property name is an unknown field', () => {
      const result = b.createBinder(Line, b.Valid(), { unknownFields: 'reject' })({ 'unit-price': 1, unitPrice: 1 });
      expect(result.fieldErrors.map(({ field }) => field)).toEqual(['unitPrice']);
    });
  });

  const snake = (fields, ...more) => b.Model(fields, b.Naming('snake_case'), ...more);
  test.each([
    ['an unknown style', () => b.Naming('camelCase'), /takes 'snake_case'/],
    ['two fields of one name', () => snake({ userId: String, userID: String }), /both named "user_id"/],
    [
      'a clash with an alias',
      () => snake({ userId: String, a: b.Field(String, { aliases: ['user_id'] }) }),
      /both named/,
    ],
    ['a clash in responses', () => snake({ id: String, _id: b.Field(String, { readOnly: true }) }), /both named "id"/],
    [
      'no name',
      () =>
        b.Model(
          { a: String },
          b.Naming(() => undefined),
        ),
      /Model\.a: the function of Naming must return/,
    ],
    [
      'a clash with a getter',
      () =>
        class extends snake({ userId: String }) {
          @b.Field(String) get userID() {
            return 'other';
          }
        },
      /both named "user_id"/,
    ],
    ['a wire name in a mapped type', () => b.OmitType(Person, ['first_name']), /Write 'firstName' in place of/],
    ['two on one class', () => snake({ a: String }, b.Naming('kebab-case')), /has Naming twice/],
    ['one on a field', () => b.Model({ a: [String, b.Naming('snake_case')] }), /Naming goes on a class/],
    ['a renamed discriminator', () => b.OneOf('payKind', { card: snake({ payKind: String }) }), /OneOf\('pay_kind'/],
  ])('refuses %s', (_, make, message) => {
    expect(() => b.createBinder(make(), b.Valid())).toThrow(message);
  });
});
