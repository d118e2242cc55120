import {
  BindingResult,
  createBinder,
  DataBinder,
  Json,
  RecordOf,
  Field,
  Int,
  ListOf,
  Min,
  NotBlank,
  NotNull,
  Valid,
  group,
} from 'bindwell';
import { Transform } from 'class-transformer';
import { describe, expect, test } from 'vitest';
import { brief, make, model, thrown } from '../support/outcomes.js';

const Create = group('Create');
class Line {
  @Field(Int, { name: 'unit_price' }) @Min(1) unitPrice;
  @Field(String) note;
}
class Order {
  @NotBlank({ groups: [Create] }) name;
  @Field(Int) @NotNull() age;
  @Field(Boolean) admin;
  @Field(ListOf(Line)) @Valid() lines;
}

function bound(values, setUp = (_binder) => {}) {
  const binder = new DataBinder(Order);
  setUp(binder);
  binder.bind(values);
  return binder;
}

describe('a BindingResult', () => {
  const result = () => bound({ age: 'old', lines: [{ unit_price: 1 }, { unit_price: 0 }] }).validate();

  test('has conversion and constraint errors in one report', () => {
    expect(result().fieldErrors).toMatchObject([
      {
        objectName: 'order',
        field: 'age',
        code: 'typeMismatch',
        rejectedValue: 'old',
        bindingFailure: true,
        codes: ['typeMismatch.order.age', 'typeMismatch.age', 'typeMismatch.Int', 'typeMismatch'],
      },
      { field: 'lines[1].unit_price', code: 'Min', arguments: ['lines[1].unit_price', 1], bindingFailure: false },
    ]);
  });

  test('finds errors and values by either name, and by a trailing star', () => {
    const paths = ['lines[1].unit_price', 'lines[1].unitPrice', 'lines.1.unitPrice', 'lines*', '*', 'lines', 'name'];
    expect(paths.map((path) => result().getFieldErrors(path).length)).toEqual([1, 1, 1, 1, 2, 0, 0]);
    expect([result().getFieldValue('age'), result().getFieldValue('lines[0].unit_price')]).toEqual(['old', 1]);
  });

  test('takes errors by hand, below a nested path too', () => {
    const errors = bound({ age: 1, lines: [{ unit_price: 5 }] }).bindingResult;
    errors.reject('closed', 'we are closed');
    errors.pushNestedPath('lines[0]');
    errors.rejectValue('unitPrice', 'dear', ['{1}', 4], '{0} over {1}');
    errors.popNestedPath();
    errors.rejectValue('age', 'odd');
    expect(errors.allErrors).toMatchObject([
      { field: undefined, message: 'we are closed' },
      { field: 'lines[0].unit_price', message: '{1} over 4', rejectedValue: 5 },
      { field: 'age', message: 'is not valid' },
    ]);
    expect([errors.hasGlobalErrors(), errors.globalErrors.length, errors.errorCount]).toEqual([true, 1, 3]);
    expect(() => errors.popNestedPath()).toThrow(/pushNestedPath/);
  });

  test('can be made for any object, merged and thrown', () => {
    const errors = new BindingResult(new Order());
    expect(errors.throwIfErrors()).toBeInstanceOf(Order);
    errors.addAllErrors(result());
    expect(thrown(() => errors.throwIfErrors())).toMatchObject({ status: 400, expose: true, bindingResults: [errors] });
  });
});

describe('added validators', () => {
  const rejecting = (supported) => ({
    supports: (type) => type === supported,
    validate: (_, errors, ...hints) => errors.rejectValue('', hints.join('+')),
  });

  test('get the hints, share the result, and are skipped for other classes', () => {
    const binder = bound({}, (one) => one.addValidators(rejecting(Order), rejecting(Line)));
    expect(brief(binder.validate(Create, 'draft'))).toEqual(['name NotBlank', 'Create+draft']);
  });

  test('replace the constraints when set', () => {
    expect(brief(bound({}, (one) => one.setValidator(rejecting(Order))).validate('only'))).toEqual(['only']);
  });

  test('see each element of a list', () => {
    const binder = new DataBinder(ListOf(Line));
    binder.addValidators(rejecting(Line));
    binder.bind([{}, {}]);
    expect(brief(binder.validate('x'))).toEqual(['[0] x', '[1] x']);
  });

  test('must be awaited if they are async', async () => {
    const slow = () =>
      bound({ age: 1 }, (one) =>
        one.addValidators({
          supports: () => true,
          validate: async (_, errors) => errors.reject(await Promise.resolve('late')),
        }),
      );
    expect(brief(await slow().validateAsync())).toEqual(['late']);
    expect(() => slow().validate()).toThrow(/validateAsync/);
  });
});

test.each([
  ['JSON', { admin: true, age: 1, lines: [{ unit_price: 2, note: 'n' }] }],
  ['dots', new URLSearchParams('admin=on&age=1&lines.0.unit_price=2&lines.0.note=n')],
  ['brackets and markers', new URLSearchParams('!admin=on&age=1&lines[0][unit_price]=2&lines[0][note]=n')],
])('restrictions hold for %s', (_, values) => {
  for (const restrict of [
    (binder) => binder.setDisallowedFields('ADMIN', 'lines[*].unitPrice'),
    (binder) => binder.setAllowedFields('age', 'lines.note'),
  ]) {
    const { target, suppressedFields } = bound(values, restrict).bindingResult;
    expect(target).toEqual({ age: 1, lines: [{ note: 'n' }] });
    expect(suppressedFields).toEqual(['admin', 'lines[0].unit_price']);
  }
});

test('a required field that is blank gets that error alone', () => {
  expect(
    brief(
      bound({ age: ' ', lines: [{}] }, (binder) => binder.setRequiredFields('age', 'lines[*].unitPrice')).validate(),
    ),
  ).toEqual(['age required', 'lines[0].unit_price required']);
});

test('a converter for a field wins over one for a type, and throws to refuse', () => {
  const binder = bound({ name: 'a', age: 'ff', lines: [{ unit_price: 'free', note: 'b' }] }, (one) => {
    one.registerConverter(String, 'lines.note', (text) => `${text}!`);
    one.registerConverter(String, (text) => text.toUpperCase());
    one.registerConverter(Int, (text) => Number(BigInt(`0x${text}`)));
  });
  expect(binder.target).toEqual({ name: 'A', age: 255, lines: [{ note: 'b!' }] });
  expect(brief(binder.bindingResult)).toEqual(['lines[0].unit_price typeMismatch']);
});

test('a binder can bind onto an existing instance, more than once', () => {
  const order = make(Order, { name: 'kept', age: 1 });
  const binder = new DataBinder(order);
  binder.bind({ age: '2' });
  binder.bind({ admin: 'yes' });
  expect(order).toEqual({ name: 'kept', age: 2, admin: true });
});

test('the objects inside an existing instance keep what was not sent, or is not allowed', () => {
  class Cart {
    @Field(Line) line = make(Line, { unitPrice: 9 });
  }
  const binder = new DataBinder(new Cart());
  binder.setDisallowedFields('line.unitPrice');
  expect(binder.bind({ line: { unit_price: 1, note: 'n' } }).target.line).toEqual({ unitPrice: 9, note: 'n' });
});

test('an element that loses all of its fields is still validated', () => {
  const type = model({ lines: [Field(ListOf(model({ sku: NotBlank(), price: Field(Int) }))), Valid()] });
  const binder = new DataBinder(type);
  binder.setDisallowedFields('*.price');
  binder.bind({ lines: [{ price: 1 }, { sku: 'a' }] });
  expect(brief(binder.validate())).toEqual(['lines[0].sku NotBlank']);
});

// Matching each whole path anew would run for many minutes.
test('restrictions take linear time, however long the keys are', () => {
  const hostile = { ['k'.repeat(400_000)]: Array.from({ length: 100_000 }, () => ({ a: 1 })), age: 1 };
  for (const restrict of [
    (binder) => binder.setAllowedFields('age', '*.x'),
    (binder) => binder.setDisallowedFields('*a'),
  ]) {
    const { target, suppressedFields } = bound(hostile, restrict).bindingResult;
    expect([target, suppressedFields.length]).toEqual([
      { age: 1 },
      expect.toSatisfy((count) => count > 0 && count <= 1000),
    ]);
  }
});

test('a converter gets one piece of text, and never several values or a JSON number', () => {
  const hex = (binder) => binder.registerConverter(Int, (text) => parseInt(text, 16));
  expect([
    brief(bound(new URLSearchParams('age=a&age=b'), hex).bindingResult),
    bound({ age: 10 }, hex).target.age,
  ]).toEqual([['age typeMismatch'], 10]);
  const binder = new DataBinder(model({ ids: Field(ListOf(Int)) }));
  binder.registerConverter(ListOf(Int), (text) => text.split(';').map(Number));
  expect(binder.bind(new URLSearchParams('ids=1;2')).target.ids).toEqual([1, 2]);
});

test('a list shows its refused elements again', () => {
  expect(createBinder(model({ ids: Field(ListOf(Int)) }))({ ids: '1,x' }).getFieldValue('ids')).toEqual([1, 'x']);
});

describe('restrictions cannot be got round', () => {
  function sifted(members, sent, restrict) {
    const binder = new DataBinder(model(members));
    restrict(binder);
    return JSON.stringify(binder.bind(sent).target);
  }

  test.each(['filter[owner]', 'filter', 'filter.*', 'owner'])(
    'by a wire name in several parts, against %s',
    (pattern) => {
      expect(
        sifted({ owner: Field(String, { name: 'filter[owner]' }) }, new URLSearchParams('filter[owner]=x'), (binder) =>
          binder.setDisallowedFields(pattern),
        ),
      ).toBe('{}');
    },
  );

  test('by another key of a map', () => {
    const sent = { prefs: { theme: 1, admin: { theme: 1 } } };
    expect(sifted({ prefs: Field(RecordOf(Json)) }, sent, (binder) => binder.setAllowedFields('prefs.theme'))).toBe(
      '{"prefs":{"theme":1}}',
    );
  });

  test('by text that a transform parses', () => {
    const type = model({ order: Field(Order) });
    Transform(({ value }) => JSON.parse(value))(type.prototype, 'order');
    const binder = new DataBinder(type);
    binder.setDisallowedFields('order.admin');
    expect(binder.bind({ order: '{"admin":true}' })).toMatchObject({ target: {}, suppressedFields: ['order'] });
  });
});
