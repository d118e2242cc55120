import { DeclarationError } from '../core/declaration-error.js';
import { isPlainObject } from '../core/values.js';
import type { FieldOptions } from '../model/field.js';

/** A constraint as data: its code as `name`, its attributes, and perhaps `message` and the names of `groups`. */
export interface ConstraintData {
  readonly name: string;
  readonly groups?: readonly string[];
  readonly [attribute: string]: unknown;
}

/** `string`, `int`, `number`, `bigint`, `decimal`, `boolean`, `date`, `localDate`, `file`, `json`, a model's name, or a composite. */
export type TypeData =
  | string
  | { readonly enum: readonly (string | number)[] }
  | { readonly list: TypeData }
  | { readonly set: TypeData }
  | { readonly map: TypeData }
  | { readonly record: TypeData };

/** A field as data. */
export interface FieldData extends FieldOptions {
  readonly type: TypeData;
  readonly constraints?: readonly ConstraintData[];
  /** Cascades, like `Valid`. */
  readonly valid?: boolean;
  /** From the name of a group to the name of another. */
  readonly convertGroup?: Readonly<Record<string, string>>;
  /** Rules for each element. */
  readonly each?: readonly ConstraintData[];
  /** Rules for each key. */
  readonly eachKey?: readonly ConstraintData[];
  /** As it would be sent in JSON. */
  readonly default?: unknown;
}

/** A model as data. */
export interface ModelData {
  readonly extends?: string;
  readonly fields?: Readonly<Record<string, FieldData>>;
  /** Class-level rules, such as `Same`. */
  readonly constraints?: readonly ConstraintData[];
  /** Redefines `Default`, for which the model's own name also stands here. */
  readonly groupSequence?: readonly string[];
}

/** What `defineSchemas` reads. It is plain JSON, so it can be stored. */
export interface SchemaData {
  readonly groups?: Readonly<
    Record<string, { readonly extends?: readonly string[]; readonly sequence?: readonly string[] }>
  >;
  readonly models: Readonly<Record<string, ModelData>>;
}

/** A definition is not valid. */
export class SchemaDefinitionError extends DeclarationError {
  override name = 'SchemaDefinitionError';

  constructor(
    /** The way to the mistake, such as `models.User.fields.age.constraints[0]`. */
    readonly path: string,
    problem: string,
    options?: ErrorOptions,
  ) {
    super(`${path}: ${problem}`, options);
  }
}

/** A place in a definition that has not been checked yet. */
export class Cursor {
  constructor(
    readonly value: unknown,
    readonly path: string,
    private readonly depth = 0,
  ) {}

  fail(problem: string, cause?: unknown): never {
    throw new SchemaDefinitionError(this.path || 'the definition', problem, { cause });
  }

  /** Runs `make`, and blames this place for whatever it throws. */
  attempt<T>(make: () => T): T {
    try {
      return make();
    } catch (cause) {
      if (cause instanceof SchemaDefinitionError) throw cause;
      return this.fail((cause as Error).message, cause);
    }
  }

  private child(value: unknown, path: string): Cursor {
    return this.depth < 64 ? new Cursor(value, path, this.depth + 1) : this.fail('is nested too deeply.');
  }

  get isAbsent(): boolean {
    return this.value === undefined || this.value === null;
  }

  at(key: string): Cursor {
    const object = this.object();
    return this.child(Object.hasOwn(object, key) ? object[key] : undefined, this.path ? `${this.path}.${key}` : key);
  }

  /** The object here, which may have only the `known` keys if they are given. */
  object(known?: readonly string[]): Record<string, unknown> {
    if (!isPlainObject(this.value)) this.fail('must be an object.');
    const unknown = known && Object.keys(this.value).find((key) => !known.includes(key));
    return unknown === undefined ? this.value : this.at(unknown).fail(`is not one of ${known!.join(', ')}.`);
  }

  entries(): [string, Cursor][] {
    return this.isAbsent ? [] : Object.keys(this.object()).map((key) => [key, this.at(key)]);
  }

  items(): Cursor[] {
    if (this.isAbsent) return [];
    if (!Array.isArray(this.value)) this.fail('must be an array.');
    return this.value.map((item, index) => this.child(item, `${this.path}[${index}]`));
  }

  text(): string {
    return typeof this.value === 'string' ? this.value : this.fail('must be text.');
  }

  flag(): boolean {
    return this.isAbsent ? false : typeof this.value === 'boolean' ? this.value : this.fail('must be true or false.');
  }
}
