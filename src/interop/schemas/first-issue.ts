import { isPlainObject } from '../../core/values.js';
import type { StandardResult, StandardSchema } from './standard-schema.js';
import { isYup } from './yup.js';

// Through Standard Schema a library collects every issue, and a list of bad elements that fits in 1 MiB can have
// enough of them to fill the memory. Zod 4, Valibot and Yup can stop at the first, each through a call of its own.

/** How many members and elements make a value large. */
const LARGE = 10_000;

/** Whether a value has enough members and elements, at all levels, for its issues to be a burden. */
export function isLarge(value: object): boolean {
  const waiting: unknown[] = [value];
  for (let count = 0; waiting.length > 0;) {
    const next = waiting.pop();
    const members = Array.isArray(next) ? next : isPlainObject(next) ? Object.values(next) : [];
    if ((count += members.length) > LARGE) return true;
    for (const member of members) if (typeof member === 'object') waiting.push(member);
  }
  return false;
}

type Result = StandardResult<unknown>;

const EARLY = { abortEarly: true };

interface ZodResult {
  readonly data?: unknown;
  readonly error?: Result;
}

/** The calls that take options. Each library has only its own. */
interface OwnCalls extends StandardSchema {
  safeParse(value: unknown, options: object): ZodResult;
  safeParseAsync(value: unknown, options: object): Promise<ZodResult>;
  '~run'(dataset: object, options: object): Result | Promise<Result>;
  validate(value: unknown, options: object): Promise<unknown>;
}

const fromZod = ({ data, error }: ZodResult): Result => error ?? { value: data };

function fromYup(error: Error & { readonly path?: string }): Result {
  if (error?.name !== 'ValidationError') throw error;
  const keys = [...(error.path ?? '').matchAll(/\["(.*?)"\]|[^.[\]]+/g)].map(([key, quoted]) => quoted ?? key);
  return { issues: [{ message: error.message, path: keys }] };
}

/** Validates as `~standard.validate` does, but stops at the first issue if the library can. */
export function validateToFirstIssue(given: StandardSchema, value: unknown): Result | Promise<Result> {
  const schema = given as OwnCalls;
  const { vendor } = schema['~standard'];
  if (vendor === 'valibot' && '~run' in given) return schema['~run']({ value }, EARLY);
  if (isYup(schema))
    return schema.validate(value, { ...EARLY, disableStackTrace: true }).then((made) => ({ value: made }), fromYup);
  if (vendor !== 'zod' || !('_zod' in given && 'safeParse' in given)) return schema['~standard'].validate(value);
  try {
    return fromZod(schema.safeParse(value, EARLY));
  } catch {
    // As in Zod's own `~standard.validate`, only trying shows that a schema is async.
    return schema.safeParseAsync(value, EARLY).then(fromZod);
  }
}
