import { Email, Field, Int, Json, ListOf, Optional, RecordOf, RequiredByDefault, Valid } from 'bindwell';
import { expect, test } from 'vitest';
import { planStandalone } from '../../src/binders/create-binder.js';
import { formObjectInput } from '../../src/binding/forms/form-object.js';

@RequiredByDefault()
class Line {
  @Field(Int) count;
  @Field(String) @Optional() note;
}

@RequiredByDefault()
class Order {
  @Field(String) @Optional() @Email() email;
  @Field(Number, { locale: 'de' }) @Optional() price;
  @Field(Date) @Optional() due;
  @Field(Boolean) @Optional() gift;
  @Field(File) @Optional() picture;
  @Field(ListOf(File)) @Optional() scans;
  @Field(ListOf(String)) @Optional() tags;
  @Field(ListOf(Line)) @Valid() @Optional() lines;
  @Field(Line) @Valid() @Optional() first;
  @Field(RecordOf(Int)) @Optional() stock;
  @Field(Json) @Optional() extra;
}

const [plan] = planStandalone('test', Order, [Valid()]);
const bind = (values) => plan.bindAndValidate(formObjectInput(values, plan), {}, 'sync');
const file = new File(['a'], 'a.txt');
const fileList = (...files) => ({ [Symbol.toStringTag]: 'FileList', [Symbol.iterator]: () => files.values() });

test.each([
  ['empty boxes', { email: '', price: NaN, due: new Date(NaN), picture: fileList(), gift: undefined }, {}],
  ['converted values', { price: 1.5, due: new Date(0), gift: false }, { price: 1.5, due: new Date(0), gift: false }],
  ['text', { price: '1,5', gift: 'on' }, { price: 1.5, gift: true }],
  ['files', { picture: fileList(file), scans: fileList(file, file) }, { picture: file, scans: [file, file] }],
  ['unticked boxes', { tags: false }, { tags: [] }],
  ['an empty list', { tags: [] }, { tags: [] }],
  ['elements with commas', { tags: ['a,b'] }, { tags: ['a,b'] }],
  ['nested objects', { lines: [{ count: '2', note: '' }] }, { lines: [{ count: 2 }] }],
  ['dotted keys', { 'lines.0.count': 2, 'lines[1].count': '3' }, { lines: [{ count: 2 }, { count: 3 }] }],
  ['a dotted key beside an object', { first: { count: 1 }, 'first.note': 'a' }, { first: { count: 1, note: 'a' } }],
  ['a dot in the key of a record', { stock: { 'a.b': 1, 0: 2 } }, { stock: { 'a.b': 1, 0: 2 } }],
  ['free JSON', { extra: { 'a.b': [], 0: null } }, { extra: { 'a.b': [], 0: null } }],
])('the values of a form library bind: %s', (_, values, expected) => {
  const result = bind(values);
  expect([result.allErrors, result.target]).toEqual([[], expected]);
});

test.each([{ count: NaN }, { count: '' }, { count: undefined }, {}])(
  'a required box that is %o is an error',
  (first) => {
    expect(bind({ first }).allErrors.map(({ field }) => field)).toEqual(['first.count']);
  },
);

test('values that contain themselves end at the limit on depth', () => {
  class Tree {
    @Field(() => Tree) next;
  }
  const values = {};
  values.next = values;
  expect(() => formObjectInput(values, planStandalone('test', Tree, [])[0])).toThrow('"depth"');
});
