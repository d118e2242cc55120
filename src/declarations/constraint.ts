import { isPlainObject } from '../core/values.js';
import type { TypeDefinition } from '../types/definition.js';
import type { Class, TypeLike } from '../types/type.js';
import { type Annotation, annotation, findDeclaration } from './annotation.js';
import type { Group } from './groups.js';

/** The user's test of the object that has a field. */
export type Condition = (bean: never) => unknown;

/** What every constraint takes beside its own attributes. */
export interface ConstraintOptions {
  /** A template in place of the built-in message. */
  readonly message?: string;
  /** The groups that the rule belongs to; `Default` if none. */
  readonly groups?: readonly Group[];
  /** Anything, such as a severity. It is handed back on each violation. */
  readonly payload?: unknown;
}

/** The attributes of a constraint, by name. */
export type Attributes = Readonly<Record<string, unknown>>;
/** Keywords of JSON Schema. */
export type JsonSchema = Record<string, unknown>;

/** A violation that a rule words or places itself. */
export interface AddedViolation {
  /** A property path below the checked value, such as `lines[0].count`. */
  readonly path?: string;
  /** @internal In place of `path`, for keys that could not be written in one. */
  readonly segments?: readonly { readonly name: string; readonly inBrackets: boolean }[];
  /** A template. Put values in `parameters`, never in here. */
  readonly message?: string;
  readonly parameters?: Attributes;
  /** A code in place of the constraint's name. */
  readonly code?: string;
}

/** What a rule of your own can see and do. */
export interface ConstraintContext {
  /** Reports a violation in place of the default one. */
  addViolation(violation?: AddedViolation): void;
  /** In middleware, Express's `req` or Koa's `ctx`. */
  readonly request: unknown;
  /** The locale that messages are worded in. */
  readonly locale: string;
  /** The validator's clock, read once for each validation. */
  readonly now: Date;
  /** The hints of the marker, or the groups that were asked for. */
  readonly hints: readonly unknown[];
  /** @internal Whether absent fields are to be skipped. */
  readonly partial: boolean;
  /** @internal Whether the caller can wait for a promise. */
  readonly canWait: boolean;
  /** @internal How many more violations are wanted. */
  readonly room: number;
  /** @internal Whether a container has an element that the binder refused. */
  isIncomplete(value: unknown): boolean;
}

/** A class that checks values for `defineConstraint`. Each use of the constraint gets an instance. */
export interface ConstraintValidator<T = unknown, A = Attributes> {
  initialize?(attributes: A): void;
  isValid(value: T, context: ConstraintContext): boolean | Promise<boolean>;
}

/** What a built-in test can see beside the value. */
export interface Clock {
  readonly now: Date;
  readonly timeZone: string;
}

/** A built-in verdict on a value. It has no side effects. */
export type Test<T = unknown> = (value: T, clock: Clock) => boolean;

/** All that is known about one kind of constraint. */
export interface ConstraintKind<A = Attributes> {
  /** The code of its violations. */
  readonly name: string;
  /** The attribute that may be given first, on its own. */
  readonly main?: string;
  /** Every attribute and its default, if others are to be refused. */
  readonly defaults?: Readonly<Record<keyof A, unknown>>;
  /** Defaults that do not list every attribute. */
  readonly presets?: Partial<A>;
  /** Attributes that follow from the others, and take their place. */
  readonly derive?: (attributes: A) => Partial<A>;
  /** The names of the types that it can check; any type if absent. */
  readonly fits?: readonly string[];
  /** The type of a field that has this rule and no `Field`. */
  readonly implies?: TypeLike;
  readonly checksNull?: boolean;
  /** Whether only `null` and `undefined` can fail, so that generated code may leave the test out for a value. */
  readonly passesAnyValue?: boolean;
  /** Whether its test looks at a container's elements, and so cannot judge one that has a refused element. */
  readonly readsElements?: boolean;
  /** Whether the number of a container's elements is all that it reads. */
  readonly readsOnlySize?: boolean;
  readonly isAsync?: (attributes: A) => boolean;
  /** For the rule that stands for another library's rules: it runs for every group, and need not always wait. */
  readonly foreign?: { canRunAtOnce(): boolean };
  /** The default template; `{name}` from the bundles if absent. */
  readonly message?: (attributes: A) => string;
  /** Makes the test, which has no side effects and fails a value of the wrong type. Throws for bad attributes. */
  readonly test?: (attributes: A, place: Place) => Test;
  /** Makes a check that runs the user's code, which must run once only. */
  readonly check?: (attributes: A, place: Place) => CheckFunction;
  /** On a class: the only properties that it reads, so that a mapped type which has them can keep it. */
  readonly readsProperties?: (attributes: A) => readonly string[];
  /** The path below the value at which its violation is reported. */
  readonly reportsAt?: (attributes: A) => string | undefined;
  /** Throws if the attributes do not suit the place. It runs once the class is planned, so it may ask for its model. */
  readonly verify?: (attributes: A, place: Place) => void;
  readonly parts?: (attributes: A) => readonly unknown[];
  /** How many of the parts must hold for one verdict. If absent, each part reports for itself. */
  readonly quorum?: 'all' | 'any' | 'none';
  /** The keywords that say the same for a type, if there are any. */
  readonly jsonSchema?: (attributes: A, typeName: string | undefined) => JsonSchema | undefined;
  /** Values as plain text that are likely to pass, or patterns that such text matches, for the `examples` of a schema. */
  readonly examples?: (attributes: A, typeName: string | undefined) => readonly (string | RegExp)[];
}

/** Where a rule was put. */
export interface Place {
  readonly where: string;
  readonly typeName: string | undefined;
  /** The names of the wider types that its values have too. */
  readonly widerTypes?: readonly string[] | undefined;
  readonly type: Class | undefined;
  /** The definition of its type, if that has no fields or elements. */
  readonly definition?: TypeDefinition | undefined;
  /** The definition of a container's elements, if they have no fields or elements. */
  readonly elementDefinition?: TypeDefinition | undefined;
  /** For a cross-parameter rule, the names of the parameters. */
  readonly names?: readonly string[];
}

/** Builds and keeps the instances of `validatedBy` classes, one set for each validator. */
export interface Instances {
  get<T>(key: object, type: Class<T>, initialize: (instance: T) => void): T;
}

/** A verdict that runs the user's code: true, false or a promise of either. */
export type CheckFunction = (value: unknown, context: ConstraintContext, instances: Instances) => unknown;

/** What one use of a constraint declares. */
export interface ConstraintDeclaration extends ConstraintOptions {
  readonly kind: 'constraint';
  readonly constraint: ConstraintKind;
  readonly attributes: Attributes;
  readonly condition?: Condition | undefined;
}

/** A rule for values of type `T`: a decorator, and a value for `ListOf`, `defineModel` and the resolvers. */
export type Constraint<T = unknown> = Annotation<T>;

/** Makes a constraint from its attributes `A`, of which `Main` may come first. */
export type ConstraintFactory<T, A, Main extends keyof A = never> = ([Main] extends [never]
  ? unknown
  : (value: NonNullable<A[Main]>, options?: Omit<A, Main> & ConstraintOptions) => Constraint<T>) &
  (object extends A
    ? (options?: A & ConstraintOptions) => Constraint<T>
    : (options: A & ConstraintOptions) => Constraint<T>);

/** One use of a kind of constraint, with the attributes and options that it was given. */
export function constraintOf<T>(constraint: ConstraintKind, given: object): Constraint<T> {
  const { message, groups, payload, ...own } = given as ConstraintOptions;
  const set = Object.entries(own).filter(([, value]) => value !== undefined);
  const stated = { ...constraint.defaults, ...constraint.presets, ...Object.fromEntries(set) };
  const attributes = Object.freeze({ ...stated, ...constraint.derive?.(stated) });
  const declaration = { kind: 'constraint', constraint, attributes, message, groups, payload } as const;
  return annotation<Constraint<T>, ConstraintDeclaration>(declaration);
}

const kinds = new WeakMap<object, ConstraintKind>();

/** The kind of constraint that a factory such as `Min` makes. */
export const kindOf = (factory: unknown): ConstraintKind | undefined => kinds.get(factory as object);

/** Makes a function such as `Min` from its definition. */
export function constraintFactory<T, A = object, Main extends keyof A & string = never>(
  definition: ConstraintKind<A> & { readonly main?: Main },
): ConstraintFactory<T, A, Main> {
  const kind = definition as unknown as ConstraintKind;
  const factory = (first?: unknown, second?: unknown): Constraint<T> => {
    if (typeof second === 'string' || (isPlainObject(second) && 'addInitializer' in second)) {
      throw new TypeError(
        `@${kind.name} must be called, with any options as an object: @${kind.name}(${kind.main ? `${kind.main}, ` : ''}{ message }).`,
      );
    }
    if (first === undefined || isPlainObject(first)) return constraintOf(kind, { ...first, ...(second as object) });
    if (!kind.main || findDeclaration(first)) throw new TypeError(`${kind.name} takes its attributes as one object.`);
    return constraintOf(kind, { ...(second as object), [kind.main]: first });
  };
  kinds.set(factory, kind);
  return factory as ConstraintFactory<T, A, Main>;
}
