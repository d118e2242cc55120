import { type ResolvedType, isSameType } from '../../model/resolved-type.js';

/** A converter from `registerConverter`. */
export interface RegisteredConverter {
  readonly type: ResolvedType | undefined;
  readonly field: string | undefined;
  readonly convert: (sent: never) => unknown;
}

/** What `initBinder` can ask of one binding. */
export interface Restrictions {
  allowed: readonly string[];
  disallowed: readonly string[];
  required: readonly string[];
  readonly converters: RegisteredConverter[];
}

function isSameList<T>(a: readonly T[], b: readonly T[], isSame: (a: T, b: T) => boolean): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (!isSame(a[index]!, b[index]!)) return false;
  return true;
}

const isSameText = (a: string, b: string): boolean => a === b;

/** The functions are new in each request, so a plan knows a converter only by its position. */
const isSameConverter = (a: RegisteredConverter, b: RegisteredConverter): boolean =>
  a.field === b.field && (a.type ? isSameType(a.type, b.type) : !b.type);

/** Whether one plan serves both. */
export const isSameRestrictions = (a: Restrictions, b: Restrictions): boolean =>
  isSameList(a.disallowed, b.disallowed, isSameText) &&
  isSameList(a.allowed, b.allowed, isSameText) &&
  isSameList(a.required, b.required, isSameText) &&
  isSameList(a.converters, b.converters, isSameConverter);

/** A copy to keep beside a plan, without the functions, which may hold on to a request. */
export const withoutFunctions = (restrictions: Restrictions): Restrictions => ({
  ...restrictions,
  converters: restrictions.converters.map((converter) => ({ ...converter, convert: String })),
});
