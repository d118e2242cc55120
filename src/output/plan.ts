import { isSet } from '../core/values.js';
import type { ModelType, OneOfType } from '../model/resolved-type.js';
import type { FromStored, PrintContext } from '../types/definition.js';
import type { Class } from '../types/type.js';

/** Gives the JSON for a value that is not written as it is. */
export type Encode = (value: unknown, context: PrintContext) => unknown;

/** A value with no fields of its own, or a collection of them. */
export interface ValueOutput {
  readonly kind: 'value';
  /** Reads an object that a row holds in place of the value, and a string too if there is an `encode`. */
  readonly fromStored?: FromStored | undefined;
  readonly encode?: Encode | undefined;
  /** Present if an object with members is an error here. It is the start of that error, and names the place. */
  readonly scalar?: string | undefined;
  /** Ends that error, in place of the advice to declare a class. */
  readonly advice?: string | undefined;
  /** Whether an array or a map may be one value, as for a type of the user's own. */
  readonly takesCollections?: boolean | undefined;
}

/** An array, from any iterable. */
export interface ListOutput {
  readonly kind: 'list';
  readonly element: OutputPlan;
  /** For a tuple: the plans of its first elements. */
  readonly leading?: readonly OutputPlan[] | undefined;
  /** For a tuple with no rest: the elements after `leading` are left out. */
  readonly isClosed?: boolean | undefined;
}

/** One field of an object. */
export interface FieldOutput {
  readonly property: string;
  /** Its name on the wire. */
  readonly name: string;
  readonly plan: OutputPlan;
  /** Runs the class's getter or method on an object that does not have the property. */
  readonly compute?: ((owner: object) => unknown) | undefined;
  /** Gives the value to write, and its plan, where the owner has a say in either. */
  readonly refine?: ((held: unknown, owner: object) => readonly [value: unknown, plan: OutputPlan]) | undefined;
}

/** The discriminator of a `OneOf`, and its value for one choice. It is written if no field has done so. */
export type Tag = readonly [name: string, choice: string];

/** An object, of which only what is declared is written. */
export interface ObjectOutput {
  readonly kind: 'object';
  readonly type?: Class | undefined;
  /** A function, since a class may contain itself. */
  readonly fields: () => readonly FieldOutput[];
  /** For a map or a record: the plan of the keys that are not fields. */
  readonly rest?: OutputPlan | undefined;
  /** If present, `rest` is only for the keys that match one of these. */
  readonly restKeys?: readonly RegExp[] | undefined;
  readonly tag?: Tag | undefined;
}

/** An object or an array whose plan depends on the value. */
export interface ChoiceOutput {
  readonly kind: 'choice';
  choose(value: object): OutputPlan;
  /** Whether it makes a new plan for each value, so that generating code would be wasted. */
  readonly isPlannedByValue?: boolean;
}

/** Whatever is there, except for what is hidden. The value decides the shape. */
export interface AnyOutput {
  readonly kind: 'any';
  /** What a plain object is taken for, so that its fields get their wire names. */
  readonly type?: ModelType | OneOfType | undefined;
  /** The plan of what is in a collection. */
  readonly element?: OutputPlan | undefined;
}

/** How the values of one type are written. */
export type OutputPlan = ValueOutput | ListOutput | ObjectOutput | ChoiceOutput | AnyOutput;

/** Writes whatever is there, except for what is hidden. */
export const ANY: AnyOutput = { kind: 'any' };

/** For a shape that cannot be seen. It writes what has no members, such as a string or a date, and throws for the rest. */
export const unknownShape = (where: string, advice: string): ValueOutput => ({ kind: 'value', scalar: where, advice });

/** An object with any keys, from a `Map` or an object. */
export const entriesPlan = (rest: OutputPlan): ObjectOutput => ({ kind: 'object', fields: () => [], rest });

/** Whether a value is written as a JSON array, whatever its plan. */
export const isList = (value: unknown): value is Iterable<unknown> => Array.isArray(value) || isSet(value);
