import { type TSchema, Type } from 'typebox';
import { Compile } from 'typebox/compile';
import { Settings } from 'typebox/system';
import { type Check, type FastContender, SKU, USER_NAME } from '../workloads.js';

Settings.Set({ maxErrors: 100 });

const closed = (properties: Record<string, TSchema>) => Type.Object(properties, { additionalProperties: false });
const text = (minLength: number, maxLength: number) => Type.String({ minLength, maxLength });
const email = Type.String({ format: 'email' });

/** Cleaning is slow, so only input that fails the compiled check has its unknown keys dropped. */
function check(schema: TSchema): Check {
  const validator = Compile(schema);
  return (input) => {
    if (validator.Check(input)) return input;
    const errors = validator
      .Errors(input)
      .filter(({ keyword }) => keyword !== 'additionalProperties' && keyword !== 'boolean');
    if (errors.length === 0) return validator.Clean(input) as object;
    return errors.flatMap((error) =>
      error.keyword === 'required'
        ? error.params.requiredProperties.map((name) => ({
            path: `${error.instancePath}/${name}`,
            message: error.message,
          }))
        : { path: error.instancePath, message: error.message },
    );
  };
}

const orderWith = (sku: TSchema) =>
  closed({
    reference: text(1, 40),
    customer: closed({ name: text(1, 80), email }),
    lines: Type.Array(
      closed({
        sku,
        quantity: Type.Integer({ minimum: 1, maximum: 999 }),
        price: Type.Number({ exclusiveMinimum: 0 }),
      }),
      { minItems: 1 },
    ),
  });

/** TypeBox's own conversion truncates `1.5` to an integer, so it has no query to compare. */
export const typeBox: Omit<FastContender, 'query'> = {
  signUp: check(
    closed({
      userName: Type.String({ pattern: USER_NAME.source }),
      email,
      password: text(8, 64),
      displayName: text(1, 50),
      age: Type.Integer({ minimum: 18, maximum: 150 }),
      terms: Type.Literal(true),
    }),
  ),
  order: check(orderWith(text(1, 32))),
  cart: check(orderWith(Type.String({ pattern: SKU.source }))),
};
