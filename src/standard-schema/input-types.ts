import type { Flattened } from '../types/type.js';

type Callable = (...args: never[]) => unknown;

type IsSame<A, B> = (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;

type DataKeys<T> = { [K in keyof T]-?: NonNullable<T[K]> extends Callable ? never : K }[keyof T];

/** A getter and a `readonly` field are not expected in a request. */
type RequiredKeys<T> = {
  [K in keyof T]-?: undefined extends T[K] ? never : IsSame<Pick<T, K>, Readonly<Pick<T, K>>> extends true ? never : K;
}[keyof T];

type SentMembers<T, Required extends keyof T, Format, IsPartial> = Flattened<
  { -readonly [K in Required & DataKeys<T>]: Inner<T[K], Format, IsPartial> } & {
    -readonly [K in Exclude<DataKeys<T>, Required>]?: Inner<T[K], Format, IsPartial> | InForm<Format, ''>;
  }
>;

type InForm<Format, T> = Format extends 'form' ? T : never;

/** A brand, such as that of `LocalDate`, is given by binding, so the sender has only the plain value. */
type Unbranded<T, Plain> = T extends object ? Plain : T;

type SentObject<T, Format, IsPartial> = string extends keyof T
  ? Record<string, Inner<T[keyof T], Format, false>>
  : SentMembers<T, IsPartial extends true ? never : RequiredKeys<T>, Format, IsPartial>;

/** An object with methods may be of a type of your own, such as a `URL`, which is sent as its text. */
type Inner<T, Format, IsPartial> =
  | Sent<T, Format, IsPartial>
  | (T extends string | number | Iterable<unknown> | Blob
      ? never
      : T extends object
        ? keyof T extends DataKeys<T>
          ? never
          : string
        : never);

type Sent<T, Format, IsPartial> = unknown extends T
  ? unknown
  : T extends string
    ? Unbranded<T, string> | InForm<Format, ''>
    : T extends number
      ? Unbranded<T, number> | InForm<Format, string>
      : T extends boolean | null | undefined | Blob
        ? T | (T extends Blob ? InForm<Format, null | undefined> : never)
        : T extends bigint
          ? string | number
          : T extends Date
            ? string | InForm<Format, Date>
            : T extends ReadonlyMap<unknown, infer Value>
              ? Record<string, Inner<Value, Format, false>>
              : T extends Iterable<infer Element>
                ? Inner<Element, Format, false>[]
                : SentObject<T, Format, IsPartial>;

/** The JSON that binds to a `T`, by property names. A date is a string, a set is an array and a map is an object. */
export type JsonInput<T, IsPartial extends boolean = false> = Sent<T, 'json', IsPartial>;

/** What a form library holds for a `T`. It is like `JsonInput`, but a number may be a string, and a box may be empty. */
export type FormInput<T, IsPartial extends boolean = false> = Sent<T, 'form', IsPartial>;
