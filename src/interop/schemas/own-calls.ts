import { isPlainObject } from '../../core/values.js';
import type { StandardResult, StandardSchema } from './standard-schema.js';
import { isYup } from './yup.js';

// A library's own calls, for where `~standard.validate` could end the process. That collects every issue, and 1 MiB of
// bad elements has enough of them to fill the memory. Zod 4, Valibot and Yup can stop at the first.

/** How many members and elements make a value large. */
const LARGE = 10_000;

/** Whether a value has enough members and elements, at all levels, for its issues to be a burden. */
export function isLarge(value: unknown): boolean {
  if (typeof value !== 'object') return false;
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

/** Whether a part of a Zod 4 schema's definition holds an `async` function. */
function holdsAsyncFunction(part: unknown, seen: Set<unknown>, depth: number): boolean {
  if (typeof part === 'function') return Reflect.get(part, Symbol.toStringTag) === 'AsyncFunction';
  // A getter in a shape can make new schemas without end.
  if (typeof part !== 'object' || part === null || seen.has(part) || depth > 30 || seen.size > LARGE) return false;
  seen.add(part);
  const members = Object.entries(Object.getOwnPropertyDescriptors((part as ZodPart)._zod?.def ?? part));
  return members.some(([name, { value }]) =>
    holdsAsyncFunction(name === 'shape' ? (part as ZodPart).shape : value, seen, depth + 1),
  );
}

type ZodPart = { readonly _zod?: { readonly def: object }; readonly shape?: object };

const declaredAsync = new WeakMap<StandardSchema, boolean>();

/**
 * Validates with a Zod 4 schema that has an `async` function, and gives `undefined` for any other. Zod's
 * `~standard.validate` first tries without waiting and drops that promise, whose rejection would end the process.
 */
export function validateIfAsync(schema: StandardSchema, value: unknown): Promise<Result> | undefined {
  if (!declaredAsync.has(schema))
    declaredAsync.set(
      schema,
      '_zod' in schema && 'safeParseAsync' in schema && holdsAsyncFunction(schema, new Set(), 0),
    );
  if (!declaredAsync.get(schema)) return undefined;
  return (schema as OwnCalls).safeParseAsync(value, isLarge(value) ? EARLY : {}).then(fromZod);
}
