import 'reflect-metadata';
import 'bindwell/class-validator';
import { Transform, Type, plainToInstance } from 'class-transformer';
import { ArrayMaxSize, IsOptional, ValidateBy, ValidateNested } from 'class-validator';
import { LimitExceededError, Valid, createBinder, createValidator } from 'bindwell';
import { expect, test, vi } from 'vitest';
import { brief } from '../support/outcomes.js';

const Checked = (validate, options?) => ValidateBy({ name: 'checked', validator: { validate } }, options);
const many = (element) => Array.from({ length: 5000 }, () => element);

function listOf(validate, ...decorators) {
  class Line {
    @Checked(validate) sku: string;
  }
  class Order {
    @Type(() => Line) @ValidateNested({ each: true }) lines: Line[];
  }
  for (const decorator of decorators) decorator(Order.prototype, 'lines');
  return createBinder(Order, Valid());
}

test('the elements after a full report are not checked', () => {
  const validate = vi.fn(() => false);
  const result = listOf(validate)({ lines: many({}) });
  expect([result.errorCount, result.truncated]).toEqual([100, true]);
  expect(validate.mock.calls.length).toBeLessThan(500);
});

test('async validators run a few at a time', async () => {
  let [running, most, calls] = [0, 0, 0];
  async function validate() {
    most = Math.max(most, ++running);
    await Promise.resolve(calls++);
    return running-- > 0;
  }
  class Tags {
    @Checked(validate, { each: true }) tags: string[];
  }
  (await listOf(validate).async({ lines: many({}) })).throwIfErrors();
  (await createBinder(Tags, Valid()).async({ tags: many('a') })).throwIfErrors();
  expect([calls, most]).toEqual([10_000, 16]);
});

test('the elements of a list that is too long are not looked up one by one', async () => {
  const validate = vi.fn(async () => true);
  class Tags {
    @ArrayMaxSize(3) @Checked(validate, { each: true }) tags: string[];
  }
  expect(brief(await createBinder(Tags, Valid()).async({ tags: many('a') }))).toEqual(['tags arrayMaxSize']);
  expect(brief(await listOf(validate, ArrayMaxSize(3)).async({ lines: many({}) }))).toEqual(['lines arrayMaxSize']);
  // Only a first call shows that a validator is async.
  expect(validate).toHaveBeenCalledTimes(2);
});

test('a validator that rejects is a server error', async () => {
  const binder = listOf(() => Promise.reject(new Error('down')));
  await expect(binder.async({ lines: many({}) })).rejects.toThrow('down');
});

class Tree {
  @IsOptional() @Type(() => Tree) @ValidateNested() child: Tree;
}

test('what a transform parses is held to the limit on depth', () => {
  class Search {
    @Transform(({ value }) => plainToInstance(Tree, JSON.parse(value))) @ValidateNested() tree: Tree;
  }
  const tree = `${'{"child":'.repeat(100)}{}${'}'.repeat(100)}`;
  expect(() => createBinder(Search, Valid())({ tree })).toThrow(LimitExceededError);
});

test('an object that contains itself is checked to an end', () => {
  const tree = new Tree();
  tree.child = tree;
  expect(createValidator().validate(tree)).toEqual([]);
});
