import { Ajv, type SchemaObject } from 'ajv';
import formats from 'ajv-formats';
import { type Check, type FastContender, SKU, USER_NAME } from '../workloads.js';

export const createAjv = (): Ajv =>
  formats.default(new Ajv({ allErrors: true, coerceTypes: true, removeAdditional: true }));

export const ajvObject = (properties: Record<string, SchemaObject>): SchemaObject => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
  additionalProperties: false,
});
const text = (minLength: number, maxLength: number): SchemaObject => ({ type: 'string', minLength, maxLength });
const email = { type: 'string', format: 'email' };

export const signUpSchema = ajvObject({
  userName: { type: 'string', pattern: USER_NAME.source },
  email,
  password: text(8, 64),
  displayName: text(1, 50),
  age: { type: 'integer', minimum: 18, maximum: 150 },
  terms: { type: 'boolean', const: true },
});

const orderWith = (sku: SchemaObject): SchemaObject =>
  ajvObject({
    reference: text(1, 40),
    customer: ajvObject({ name: text(1, 80), email }),
    lines: {
      type: 'array',
      minItems: 1,
      items: ajvObject({
        sku,
        quantity: { type: 'integer', minimum: 1, maximum: 999 },
        price: { type: 'number', exclusiveMinimum: 0 },
      }),
    },
  });

export const cartSchema = orderWith({ type: 'string', pattern: SKU.source });

const price = { type: 'number', minimum: 0 };

export function ajvCheck(schema: SchemaObject): Check {
  const validate = createAjv().compile(schema);
  return (input) =>
    validate(input)
      ? input
      : validate.errors!.map(({ instancePath, params, message }) => ({
          path: params.missingProperty ? `${instancePath}/${params.missingProperty}` : instancePath,
          message: message!,
        }));
}

/** Converts in place. */
export const ajvQuery = ajvCheck(
  ajvObject({
    page: { type: 'integer', minimum: 1 },
    size: { type: 'integer', minimum: 1, maximum: 100 },
    minPrice: price,
    maxPrice: price,
    inStock: { type: 'boolean' },
  }),
);

export const ajv: FastContender = {
  signUp: ajvCheck(signUpSchema),
  order: ajvCheck(orderWith(text(1, 32))),
  cart: ajvCheck(cartSchema),
  // Without a copy, Ajv would convert each input only in the first round.
  query: (input) => ajvQuery({ ...input }),
};
