import { wantsEntity } from '../compat/printed-keys.js';
import { memoize } from '../core/cache.js';
import type { Limits } from '../core/limits.js';
import type { MaybePromise } from '../core/promises.js';
import { ownText } from './own-text.js';
import { type Type, TypeToken } from './type.js';

/** The field options that change how a type reads and prints. On a container they apply to the elements. */
export interface ConversionOptions {
  /** Removes the white space around text. */
  readonly trim?: boolean;
  /** The pattern of a date or a time, such as `dd/MM/yyyy`. */
  readonly format?: string;
  /** The locale whose separators a number is written with, or whose month names a `format` uses. */
  readonly locale?: string;
  /** A `Date` is sent as a number of this unit since 1970. */
  readonly epoch?: 'seconds' | 'milliseconds';
}

/** What `print` gets beside the value. */
export interface PrintContext {
  /** The locale that messages are worded in. */
  readonly locale: string;
  /** @internal The binder's. */
  readonly timeZone: string;
}

/** What the compiler cannot work out, such as the host's request or the controller. It can be used without a cast. */
// oxlint-disable-next-line typescript/no-explicit-any
export type Unchecked = any;

/** What `convert` gets beside the value. `R` is the host's request, as in `ConversionContext<Request>`, and `C` the controller. */
export interface ConversionContext<R = unknown, C = Unchecked> extends PrintContext {
  /** The controller instance whose method is being called, or `undefined`. */
  readonly controller: C;
  /** In middleware, Express's `req` or Koa's `ctx`. */
  readonly request: R;
  /** @internal */
  readonly limits: Limits;
  /** @internal A binding whose mode is not `'sync'` can wait for a promise. */
  readonly mode?: string;
  /** @internal Counts the digits that an exponent adds, which could otherwise make hundreds of megabytes of one body. */
  countExpansion(digits: number): void;
}

/** Where a value is, for its JSON Schema. */
export interface SchemaPlace {
  /** In a response, and not in a request. */
  readonly isOutput: boolean;
  /** In a query, a form, a path, a header or a cookie, and not in JSON. */
  readonly isText: boolean;
}

/**
 * Reads what a stored object holds in place of a type's value, such as a decimal object or timestamp text. It gives back
 * the same value if that is of the type already, or cannot be read. `timeZone` is for text that states no offset.
 */
export type FromStored = (held: unknown, timeZone: string) => unknown;

/** @internal How a type that takes any shape reads the text of a query or a form. */
export interface TextShape {
  readonly isList: boolean;
  readonly isStructure: boolean;
  readonly isFile: boolean;
  read(sent: unknown): unknown;
  complete(sent: unknown, context: ConversionContext, isForm: boolean): unknown;
}

/** All that is known about one type of value. The members that are marked internal are for the built-in types. */
export interface TypeDefinition<T = unknown> {
  /** Stands in message codes (`typeMismatch.Money`) and in the default message. */
  readonly name: string;
  /** Gets the text or JSON value that was sent, never `null` or a blank. Throws to refuse it. */
  convert(value: unknown, context: ConversionContext): unknown;
  /** For a lookup. `convert` then gets only text, and refuses by resolving to `undefined`; if it rejects, that is a server error. */
  readonly async?: boolean;
  /** The text that `convert` reads back as the same value, for responses and for a form that is shown again. */
  print?(value: T, context: PrintContext): string;
  /** How the type appears in JSON Schema and OpenAPI. */
  readonly jsonSchema?: Readonly<Record<string, unknown>>;

  /** @internal Its name in `defineSchemas`. */
  readonly dataName?: string;
  /** @internal Equal for definitions that are made anew for the same type. */
  readonly identity?: unknown;
  /** @internal Whether it is one of bindwell's own single values, whose conversion runs none of the user's code. */
  readonly isBuiltIn?: boolean;
  /** @internal What the `fits` of a constraint is matched against. Without it, only the value can tell. */
  readonly checkedAs?: string;
  /** @internal The wider types that its values have too, the closest first. A `validatedBy` class for one of them fits it. */
  readonly widerTypes?: readonly string[];
  /** @internal The field options that it understands. */
  readonly options?: readonly (keyof ConversionOptions)[];
  /** @internal The members that differ under a field's options. Throws for options that make no sense. */
  withOptions?(options: ConversionOptions): Partial<TypeDefinition<T>>;
  /** @internal Whether what was sent is the value already. It is small enough for the engine to inline. */
  readonly isValue?: ((sent: unknown) => boolean) | undefined;
  /** @internal Converts a JSON number from its own digits, where the `number` would lose some. */
  convertLiteral?(literal: string, context: ConversionContext): unknown;
  /** @internal The value when `undefined` or `null` was sent, if the type has one of its own. */
  whenAbsent?(nothing: unknown): MaybePromise<{ readonly value: unknown } | undefined>;
  /** @internal Rules, forms and responses all see a value through this. */
  readonly fromStored?: FromStored | undefined;
  /** @internal The JSON for a value in a response, where that is not what `print` gives. It may depend on the options. */
  write?(value: T): unknown;
  /** @internal Values as plain text, of which a schema shows the first that passes the field's rules. */
  readonly examples?: readonly string[];
  /** @internal A value in the field's `format`, even if that drops part of it. */
  printExample?(value: T): string;
  /** @internal Stands in for `jsonSchema` where that depends on the place. */
  jsonSchemaAt?(place: SchemaPlace): Record<string, unknown>;
  /** @internal Whether a blank is a value, as it is for text. */
  readonly takesBlank?: boolean;
  /** @internal Whether it takes objects and lists too, so that in a form the keys alone decide the shape. */
  readonly takesAnyShape?: boolean;
  /** @internal For a type that takes any shape: the one that text is given before `convert` gets it. */
  textShape?(): TextShape;
  /** @internal Whether no spelling has a comma in it, so that a comma always separates two values. */
  readonly hasNoCommas?: boolean;
  /** @internal Whether a converter from `registerConverter` gets JSON numbers too, as it does for any type of your own. */
  readonly isSentAsNumber?: boolean;
  /** @internal Whether it is sent as a file in a multipart body. */
  readonly isUpload?: boolean;
  /** @internal Whether it is the bytes of a whole body. */
  readonly isBytes?: boolean;
  /** @internal What a form's `_field` marker stands for; `null` by default. */
  readonly markerValue?: T;
  /** @internal Whether `convert` reports its own failures, and may or may not return a promise. What it throws is a bug. */
  readonly reportsItself?: boolean;
}

type Definition<T, Sent, Converted, R> = Omit<TypeDefinition<T>, 'convert'> & {
  convert(value: Sent, context: ConversionContext<R>): Converted;
};
type Immediate<T, Sent, R> = Definition<T, Sent, T, R> & { readonly async?: false };
type Lookup<T, Sent, R> = Definition<T, Sent, PromiseLike<T | undefined>, R> & { readonly async: true };

/** Makes a type of your own: Spring's `Converter`, and with `print` its `Formatter`. */
export function defineType<T, R = unknown>(definition: Lookup<T, string, R>): Type<T>;
export function defineType<T, R = unknown>(definition: Immediate<T, string, R>): Type<T>;
export function defineType<T, R = unknown>(definition: Immediate<T, unknown, R>): Type<T>;
/** @internal */
export function defineType<T>(definition: TypeDefinition<T>): Type<T>;
export function defineType<T>(definition: TypeDefinition<T>): Type<T> {
  if (typeof definition?.name !== 'string' || typeof definition.convert !== 'function') {
    throw new TypeError("defineType needs a name and a function: defineType({ name: 'Money', convert }).");
  }
  return new TypeToken({ kind: 'value', definition: () => definition });
}

/** What a type's `print` gives. In place of what a lookup finds, a row may hold only its key, which is its own text. */
export function printedBy(definition: TypeDefinition, value: unknown, context: PrintContext): string {
  const print = (one: unknown): string => definition.print!(one, context);
  const isObject = typeof value === 'object' && value !== null;
  if (!definition.async || (isObject && !('toJSON' in value)) || !wantsEntity(print, value)) return print(value);
  return isObject ? (ownText(value) ?? print(value)) : String(value);
}

const optionUses: Record<keyof ConversionOptions, string> = {
  trim: 'text',
  format: 'dates and times',
  locale: 'numbers, dates and times',
  epoch: 'Date',
};

/** Throws for an option that is not among those that a type understands. */
export function refuseConversionOptions(
  name: string,
  options: ConversionOptions,
  understood: readonly string[] = [],
): void {
  for (const [option, use] of Object.entries(optionUses)) {
    if (options[option as keyof ConversionOptions] && !understood.includes(option)) {
      throw new TypeError(`the option ${option} does nothing for ${name}. It is for ${use}.`);
    }
  }
}

const configurations = memoize((definition: TypeDefinition) =>
  memoize((options: ConversionOptions) => {
    // The built-in types ignore white space anyway.
    const harmless = definition.dataName === undefined ? [] : ['trim'];
    refuseConversionOptions(definition.name, options, [...(definition.options ?? []), ...harmless]);
    return definition.withOptions ? { ...definition, ...definition.withOptions(options) } : definition;
  }),
);

/** A definition under a field's options. Throws for an option that it does not understand. */
export const configured = (definition: TypeDefinition, options: ConversionOptions): TypeDefinition =>
  configurations(definition)(options);
