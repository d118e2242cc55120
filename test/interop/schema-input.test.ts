import { type } from 'arktype';
import { createBinder } from 'bindwell';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import * as z from 'zod';
import * as mini from 'zod/mini';
import * as z3 from 'zod3';
import { brief } from '../support/outcomes.js';

const emptyBox = (schema) => createBinder(schema)(new URLSearchParams('a='));

test.each([
  [z.object({ a: z.email().optional() }), {}],
  [z.object({ a: z.iso.date().nullable() }), { a: null }],
  [z.object({ a: z.string().trim().url().optional() }), {}],
  [z3.object({ a: z3.string().email().optional() }), {}],
  [mini.object({ a: mini.optional(mini.uuid()) }), {}],
  [v.object({ a: v.optional(v.pipe(v.string(), v.trim(), v.isoDate())) }), {}],
  [type({ 'a?': 'string.email' }), {}],
  [z.object({ a: z.email().or(z.literal('')).optional() }), { a: '' }],
  [z.object({ a: z.string().optional() }), { a: '' }],
])('an empty box is no value for an optional string only if its format is never empty %#', (schema, bound) => {
  expect(emptyBox(schema).throwIfErrors()).toStrictEqual(bound);
});

test('a format still judges an empty box that is required, and an empty string in JSON', () => {
  expect(emptyBox(z.object({ a: z.email('no address') })).fieldErrors[0]!.message).toBe('no address');
  expect(
    createBinder(z.object({ a: z.email().optional(), at: z.date().optional() }))({ a: '', at: '' }).errorCount,
  ).toBe(2);
});

test('JSON is converted only where the schema takes no JSON as it is', () => {
  const day = '2030-01-31';
  const bind = createBinder(
    z.object({
      days: z.set(z.date()),
      text: z.union([z.date(), z.string()]),
      list: z.union([z.set(z.string()), z.array(z.string())]),
      count: z.number().optional(),
    }),
  );
  const sent = { days: [day, day], text: day, list: [''] };
  expect(bind(sent).target).toEqual({ ...sent, days: new Set([new Date(day)]) });
  expect(sent.days).toEqual([day, day]);
  expect(brief(bind({ ...sent, days: ['2030-02-31'], count: '5' }).fieldErrors)).toEqual([
    expect.stringContaining('days'),
    'count Schema',
  ]);
});
