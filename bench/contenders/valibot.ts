import * as v from 'valibot';
import { type Check, type Contender, USER_NAME } from '../workloads.js';

const text = (min: number, max: number) => v.pipe(v.string(), v.minLength(min), v.maxLength(max));
const whole = (min: number, max: number) => v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));
const email = v.pipe(v.string(), v.email());
const numeric = v.pipe(v.string(), v.toNumber());

const check =
  (schema: v.GenericSchema<unknown, object>): Check =>
  (input) => {
    const result = v.safeParse(schema, input);
    return result.success
      ? result.output
      : result.issues.map((issue) => ({ path: v.getDotPath(issue)!, message: issue.message }));
  };

const line = v.object({ sku: text(1, 32), quantity: whole(1, 999), price: v.pipe(v.number(), v.gtValue(0)) });

export const valibot: Contender = {
  signUp: check(
    v.object({
      userName: v.pipe(v.string(), v.regex(USER_NAME)),
      email,
      password: text(8, 64),
      displayName: text(1, 50),
      age: whole(18, 150),
      terms: v.literal(true),
    }),
  ),
  order: check(
    v.object({
      reference: text(1, 40),
      customer: v.object({ name: text(1, 80), email }),
      lines: v.pipe(v.array(line), v.minLength(1)),
    }),
  ),
  query: check(
    v.object({
      page: v.pipe(numeric, v.integer(), v.minValue(1)),
      size: v.pipe(numeric, v.integer(), v.minValue(1), v.maxValue(100)),
      minPrice: v.pipe(numeric, v.minValue(0)),
      maxPrice: v.pipe(numeric, v.minValue(0)),
      inStock: v.pipe(
        v.picklist(['true', 'false']),
        v.transform((flag) => flag === 'true'),
      ),
    }),
  ),
};
