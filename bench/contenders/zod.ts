import * as z from 'zod';
import { type Check, type FastContender, SKU, USER_NAME } from '../workloads.js';

const text = (min: number, max: number) => z.string().min(min).max(max);

export const zodSignUp = () =>
  z.object({
    userName: z.string().regex(USER_NAME),
    email: z.email(),
    password: text(8, 64),
    displayName: text(1, 50),
    age: z.int().min(18).max(150),
    terms: z.literal(true),
  });

const orderWith = (sku: z.ZodString) =>
  z.object({
    reference: text(1, 40),
    customer: z.object({ name: text(1, 80), email: z.email() }),
    lines: z.array(z.object({ sku, quantity: z.int().min(1).max(999), price: z.number().positive() })).min(1),
  });

const plainCheck =
  (schema: z.ZodType<object>): Check =>
  (input) => {
    const result = schema.safeParse(input);
    return result.success
      ? result.data
      : result.error.issues.map(({ path, message }) => ({ path: path.join('.'), message }));
  };

export const compiledCheck = (schema: z.ZodType<object>): Check => plainCheck(z.compile(schema));

const contenderWith = (check: typeof plainCheck): FastContender => ({
  signUp: check(zodSignUp()),
  order: check(orderWith(text(1, 32))),
  cart: check(orderWith(z.string().regex(SKU))),
  query: check(
    z.object({
      page: z.coerce.number().int().min(1),
      size: z.coerce.number().int().min(1).max(100),
      minPrice: z.coerce.number().min(0),
      maxPrice: z.coerce.number().min(0),
      inStock: z.stringbool(),
    }),
  ),
});

export const zod = contenderWith(plainCheck);
export const compiledZod = contenderWith(compiledCheck);
