import { DeclarationError } from '../core/declaration-error.js';
import { isPlainObject } from '../core/values.js';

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

  /** The key under which this place stands, as a value. */
  named(name: string): Cursor {
    return new Cursor(name, this.path);
  }

  text(): string {
    return typeof this.value === 'string' ? this.value : this.fail('must be text.');
  }

  flag(): boolean {
    if (this.isAbsent) return false;
    return typeof this.value === 'boolean' ? this.value : this.fail('must be true or false.');
  }
}

/** Gives the thing that a name in a definition refers to. */
export type Registry<T> = (name: Cursor) => T;

const MAX_CHAIN = 64;

/** Makes each named thing of a section once, when it is first asked for, and refuses one that needs itself. */
export function registry<T>(section: Cursor, noun: string, make: (name: string, at: Cursor) => T): Registry<T> {
  const defined = new Map(section.entries());
  const made = new Map<string, T>();
  const open = new Set<string>();
  return (reference) => {
    const name = reference.text();
    const at = defined.get(name) ?? reference.fail(`there is no ${noun} "${name}".`);
    if (made.has(name)) return made.get(name)!;
    if (open.has(name) || open.size > MAX_CHAIN) {
      reference.fail(`makes a cycle through the ${noun} "${name}", or too long a chain.`);
    }
    open.add(name);
    const thing = at.attempt(() => make(name, at));
    open.delete(name);
    made.set(name, thing);
    return thing;
  };
}
