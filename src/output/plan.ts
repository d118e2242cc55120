import type { Class } from '../types/type.js';
import type { Spelling } from './spelling.js';

/** A value with no fields of its own. */
export interface ValuePlan {
  readonly kind: 'value';
  readonly spell?: Spelling | undefined;
  /** Present if the type holds no objects. It starts the error for one that is there all the same. */
  readonly scalar?: string | undefined;
  /** Ends that error, in place of the advice to declare a class. */
  readonly advice?: string | undefined;
}

/** An array, from any iterable. */
export interface ListPlan {
  readonly kind: 'list';
  readonly element: OutputPlan;
  /** For a tuple: the plans of its first elements. */
  readonly leading?: readonly OutputPlan[] | undefined;
  /** For a tuple with no rest: the elements after `leading` are left out. */
  readonly isClosed?: boolean | undefined;
}

/** One field of an object. */
export interface FieldPlan {
  readonly property: string;
  /** Its name on the wire. */
  readonly name: string;
  readonly plan: OutputPlan;
  /** Computes the value for an object that does not have the property. */
  readonly compute?: ((owner: object) => unknown) | undefined;
  /** Gives the value to write, and its plan, where the owner has a say in either. */
  readonly refine?: ((held: unknown, owner: object) => readonly [value: unknown, plan: OutputPlan]) | undefined;
}

/** An object. */
export interface ObjectPlan {
  readonly kind: 'object';
  readonly type?: Class | undefined;
  /** A function, since a class may contain itself. */
  readonly fields: () => readonly FieldPlan[];
  /** For a map or a record: the plan of the keys that are not fields. */
  readonly rest?: OutputPlan | undefined;
  /** For a choice of a `OneOf`: its discriminator, which is written if no field has done so. */
  readonly tag?: readonly [name: string, choice: string] | undefined;
}

/** An object or an array whose plan depends on the value. */
export interface ChoicePlan {
  readonly kind: 'choice';
  choose(value: object): OutputPlan;
  /** Whether it makes a new plan for each value, so that generating code would be wasted. */
  readonly isPlannedByValue?: boolean;
}

/** How the values of one type are written. */
export type OutputPlan = ValuePlan | ListPlan | ObjectPlan | ChoicePlan;

/** Writes whatever is there, except for what is hidden. */
export const ANY: ValuePlan = { kind: 'value' };

/** For a shape that cannot be seen. It writes what has no members, such as a string or a date, and throws for the rest. */
export const unknownShape = (where: string, advice: string): ValuePlan => ({ kind: 'value', scalar: where, advice });

/** An object with any keys, from a `Map` or an object. */
export const entriesPlan = (rest: OutputPlan): ObjectPlan => ({ kind: 'object', fields: () => [], rest });
