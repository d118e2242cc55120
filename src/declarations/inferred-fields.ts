import type {
  Admits,
  ElementAnnotation,
  FitsAnyType,
  Flattened,
  Infer,
  IsLazy,
  Lazy,
  LazyTypeLike,
} from '../types/type.js';
import type { FieldValue, SomeField } from './field.js';

// These types are shaped by the benchmark's part "types". The compiler remembers an alias by its arguments, so the work
// is done in aliases that take one field, and never the model and a key.

type TypeOrField = LazyTypeLike | SomeField;

type BareValue<T> = T extends FieldValue<infer V> ? V : Infer<T>;
type Admitted<Rule> = Rule extends Admits<infer Nothing> ? Nothing : never;
type RuleFor<T> = ElementAnnotation<NonNullable<BareValue<T>>>;

type ValueOf<Written> = Written extends readonly unknown[]
  ? BareValue<Written[0]> | Admitted<Written[number]>
  : BareValue<Written>;

/** The type of a class that may contain this one is not known yet, so its rules are checked on mounting. */
type FittingRule<T> = IsLazy<T> extends Lazy ? ElementAnnotation<never> : RuleFor<T>;

// A verdict on a field is what it keeps of `key | false`: the key if it is required, and `false` if it is a mistake.
type IsRequired = string | number;
type IsOptional = never;
type IsMistake = false;

type Misfit<Member, Expected> = Member extends Expected ? never : true;

type VerdictWithRules<T, Member> = T extends TypeOrField
  ? Misfit<Member, T | FittingRule<T>> extends never
    ? undefined extends Admitted<Member>
      ? IsOptional
      : IsRequired
    : IsMistake
  : IsMistake;

type Verdict<Written> = Written extends readonly unknown[]
  ? VerdictWithRules<Written[0], Written[number]>
  : Written extends TypeOrField
    ? Written extends Admits<undefined>
      ? IsOptional
      : IsRequired
    : IsMistake;

type Verdicts<F> = { [K in keyof F]: (K | false) & Verdict<F[K]> }[keyof F];

type Fields<F, Required extends keyof F> = Flattened<
  { -readonly [K in Required]: ValueOf<F[K]> } & { -readonly [K in Exclude<keyof F, Required>]?: ValueOf<F[K]> }
>;

/** The instance of a `Model` with the fields `F`. */
export type FieldsOf<F> = Fields<F, Verdicts<F> extends infer Keys extends keyof F ? Keys : never>;

type Corrected<Written> = Written extends readonly unknown[]
  ? Written[0] extends TypeOrField
    ? readonly [
        Written[0],
        ...ElementAnnotation<IsLazy<Written[0]> extends Lazy ? never : NonNullable<BareValue<Written[0]>>>[],
      ]
    : readonly [TypeOrField, ...unknown[]]
  : TypeOrField;

/** A field that is right whatever its type, which in a generic function the compiler does not know. */
type AlwaysRight = TypeOrField | readonly [TypeOrField, ...FitsAnyType[]];

/** Keeps the compiler from working out a contextual type for each field. */
type Opaque<T> = T extends infer Same ? Same : never;

/**
 * Any object if each field is a type, or a type and rules that fit it. Otherwise what the fields should be, for the
 * compiler's error. The first branch is only there to infer `F` from.
 */
export type CheckedFields<F> = [F] extends [never]
  ? F
  : false extends Verdicts<F>
    ? NoInfer<Opaque<{ [K in keyof F]: Corrected<F[K]> | AlwaysRight }>>
    : object;
