import * as z from 'zod';
import { type Check, type Contender, USER_NAME } from '../workloads.js';

const text = (min: number, max: number) => z.string().min(min).max(max);

function contenderWith(prepare: (schema: z.ZodType<object>) => z.ZodType<object>): Contender {
  function check(declared: z.ZodType<object>): Check {
    const schema = prepare(declared);
    return (input) => {
      const result = schema.safeParse(input);
      return result.success
        ? result.data
        : result.error.issues.map(({ path, message }) => ({ path: path.join('.'), message }));
    };
  }
  const line = z.object({ sku: text(1, 32), quantity: z.int().min(1).max(999), price: z.number().positive() });
  return {
    signUp: check(
      z.object({
        userName: z.string().regex(USER_NAME),
        email: z.email(),
        password: text(8, 64),
        displayName: text(1, 50),
        age: z.int().min(18).max(150),
        terms: z.literal(true),
      }),
    ),
    order: check(
      z.object({
        reference: text(1, 40),
        customer: z.object({ name: text(1, 80), email: z.email() }),
        lines: z.array(line).min(1),
      }),
    ),
    query: check(
      z.object({
        page: z.coerce.number().int().min(1),
        size: z.coerce.number().int().min(1).max(100),
        minPrice: z.coerce.number().min(0),
        maxPrice: z.coerce.number().min(0),
        inStock: z.stringbool(),
      }),
    ),
  };
}

export const zod = contenderWith((schema) => schema);
export const compiledZod = contenderWith((schema) => z.compile(schema));
