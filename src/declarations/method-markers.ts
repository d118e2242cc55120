import type { Class } from '../types/type.js';
import type { MarkerDeclaration } from './markers.js';
import { type Declaration, allDeclarations } from './store.js';

/** What `Validated` brings to a class. It travels with the marker, so that a bundle without one can drop it. */
export interface MethodValidation {
  /** Wraps the methods of a class that has not been seen yet. */
  guardMethods(type: Class): void;
  /** Wraps the methods of a class that has an instance, and throws for any mistake in its methods' declarations. */
  prepareClass(type: Class): void;
  checksConstructor(type: Class): boolean;
}

/** Whether a declaration is `Validated` or `NotValidated`. On a method, `Valid` is about the return value. */
export const isMethodMarker = (declaration: Declaration): declaration is MarkerDeclaration =>
  declaration.kind === 'marker' && (declaration as MarkerDeclaration).name !== 'Valid';

/** The nearest `Validated` or `NotValidated` on a class or its ancestors. */
export const classMarker = (type: Class): MarkerDeclaration | undefined =>
  allDeclarations(type)
    .flatMap(({ declarations }) => declarations.filter(isMethodMarker))
    .at(-1);
