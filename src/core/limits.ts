import { DeclarationError, refuseUnknownOptions } from './declaration-error.js';
import { RequestError } from './request-errors.js';

/** What one request may cost. */
export interface Limits {
  /** Of the body once inflated, files aside. 1 MiB. */
  readonly bodyBytes: number;
  /** Of each uploaded file. 10 MiB. */
  readonly fileBytes: number;
  /** Uploaded files. 20. */
  readonly files: number;
  /** Levels of nesting. 64. */
  readonly depth: number;
  /** Of a number written out. 1,000. */
  readonly digits: number;
  /** In a query or a form. 10,000. */
  readonly keys: number;
  /** List indexes that a request skips. 255. */
  readonly listGaps: number;
  /** Distinct texts that are looked up. 10,000. */
  readonly lookups: number;
  /** Errors that are reported, after which the report is marked as truncated. 100. */
  readonly errors: number;
}

const defaults: Limits = {
  bodyBytes: 1024 * 1024,
  fileBytes: 10 * 1024 * 1024,
  files: 20,
  depth: 64,
  digits: 1000,
  keys: 10_000,
  listGaps: 255,
  lookups: 10_000,
  errors: 100,
};

/** The limits that were given, checked, over the defaults. */
export function withDefaultLimits(given: Partial<Limits> = {}): Limits {
  refuseUnknownOptions('limits', given, Object.keys(defaults));
  const set = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of set) {
    const least = name === 'errors' || name === 'depth' ? 1 : 0;
    if (!(Number.isInteger(value) || value === Infinity) || value < least) {
      throw new DeclarationError(`limits.${name} must be a whole number, ${least} or more.`);
    }
  }
  return { ...defaults, ...Object.fromEntries(set) };
}

type HardLimit = Exclude<keyof Limits, 'errors'>;

const complaints: Record<HardLimit, (most: number) => string> = {
  bodyBytes: (most) => `The body is larger than ${most} bytes`,
  fileBytes: (most) => `A file is larger than ${most} bytes`,
  files: (most) => `There are more than ${most} files`,
  depth: (most) => `The data is nested more than ${most} levels deep`,
  digits: (most) => `A number has more than ${most} digits`,
  keys: (most) => `There are more than ${most} keys`,
  listGaps: (most) => `More than ${most} list indexes are skipped`,
  lookups: (most) => `There are more than ${most} values to look up`,
};

/** The input is past one of the `limits`. */
export class LimitExceededError extends RequestError {
  constructor(
    /** The name of the limit, such as `bodyBytes`. */
    readonly limit: HardLimit,
    limits: Limits,
  ) {
    const isTooLarge = limit === 'bodyBytes' || limit === 'fileBytes' || limit === 'files';
    super(isTooLarge ? 413 : 400, 'LimitExceeded', `${complaints[limit](limits[limit])} (the limit "${limit}").`);
  }
}

/** Throws if a JSON value that lies inside `depth` others is nested too deeply. */
export function checkDepth(value: unknown, depth: number, limits: Limits): void {
  if (typeof value !== 'object' || value === null) return;
  const isList = Array.isArray(value);
  if (!isList && ArrayBuffer.isView(value)) return;
  if (depth >= limits.depth) throw new LimitExceededError('depth', limits);
  // An iterator for each of half a million nested lists costs more than parsing them.
  if (isList) for (let index = 0; index < value.length; index++) checkDepth(value[index], depth + 1, limits);
  else for (const key in value) checkDepth((value as Record<string, unknown>)[key], depth + 1, limits);
}
