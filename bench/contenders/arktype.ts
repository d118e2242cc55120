import { type Type, type } from 'arktype';
import { type Check, type FastContender, SKU, USER_NAME } from '../workloads.js';

/** Drops unknown keys, as the other contenders do. */
export function arkCheck(declared: Type<object>): Check {
  const schema = declared.onDeepUndeclaredKey('delete');
  return (input) => {
    const result = schema(input);
    return result instanceof type.errors
      ? Array.from(result, ({ path, message }) => ({ path: path.join('.'), message }))
      : result;
  };
}

const orderWith = (sku: Type<string>) =>
  type({
    reference: '1 <= string <= 40',
    customer: { name: '1 <= string <= 80', email: 'string.email' },
    lines: type({ sku, quantity: '1 <= number.integer <= 999', price: 'number > 0' }).array().atLeastLength(1),
  });

const numeric = type('string.numeric.parse');

export const arkType: FastContender = {
  signUp: arkCheck(
    type({
      userName: USER_NAME,
      email: 'string.email',
      password: '8 <= string <= 64',
      displayName: '1 <= string <= 50',
      age: '18 <= number.integer <= 150',
      terms: 'true',
    }),
  ),
  order: arkCheck(orderWith(type('1 <= string <= 32'))),
  cart: arkCheck(orderWith(type(SKU))),
  query: arkCheck(
    type({
      page: numeric.to('number.integer >= 1'),
      size: numeric.to('1 <= number.integer <= 100'),
      minPrice: numeric.to('number >= 0'),
      maxPrice: numeric.to('number >= 0'),
      inStock: type("'true' | 'false'").pipe((flag) => flag === 'true'),
    }),
  ),
};
