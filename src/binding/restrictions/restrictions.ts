import {
  type MaybeType,
  type ResolvedType,
  isObjectType,
  isSameType,
  leafType,
  takesAnyShape,
} from '../../model/resolved-type.js';
import { RestrictedScope } from './restricted-scope.js';
import type { Scope } from './scope.js';

/** A converter from `registerConverter`. */
export interface RegisteredConverter {
  readonly type: MaybeType;
  readonly field: string | undefined;
  readonly convert: (sent: never) => unknown;
}

function isSameList<T>(a: readonly T[], b: readonly T[], isSame: (a: T, b: T) => boolean): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (!isSame(a[index]!, b[index]!)) return false;
  return true;
}

const isSameText = (a: string, b: string): boolean => a === b;

/** Compares converters by their field and type. Their functions are new in each request, so a plan refers to them by position. */
const isSameConverter = (a: RegisteredConverter, b: RegisteredConverter): boolean =>
  a.field === b.field && (a.type ? isSameType(a.type, b.type) : !b.type);

/** Whether patterns apply to a type. `initBinder` runs for every argument, also for a number or a list of files. */
const hasFields = (type: ResolvedType): boolean => isObjectType(leafType(type)) || takesAnyShape(leafType(type));

const NO_PATTERNS: readonly string[] = [];

/** What `initBinder` can ask of one binding. */
export class Restrictions {
  allowed = NO_PATTERNS;
  disallowed = NO_PATTERNS;
  required = NO_PATTERNS;
  converters: RegisteredConverter[] = [];

  /** Whether other restrictions can share the plan of these. */
  isSameAs(other: Restrictions): boolean {
    return (
      isSameList(this.disallowed, other.disallowed, isSameText) &&
      isSameList(this.allowed, other.allowed, isSameText) &&
      isSameList(this.required, other.required, isSameText) &&
      isSameList(this.converters, other.converters, isSameConverter)
    );
  }

  /** A copy to keep beside a plan, without the functions, which may hold on to a request. */
  withoutFunctions(): Restrictions {
    const converters = this.converters.map((converter) => ({ ...converter, convert: String }));
    return Object.assign(new Restrictions(), this, { converters });
  }

  /** The scope of a whole argument. Patterns may start with its `name`, or leave that out. */
  scopeFor(type: ResolvedType, name: string | undefined): Scope {
    const applying = hasFields(type) ? this : Object.assign(new Restrictions(), { converters: this.converters });
    return RestrictedScope.of(applying, name);
  }
}
