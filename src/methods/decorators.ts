import { type Annotation, annotation } from '../declarations/annotation.js';
import { type Marker, type MarkerDeclaration, validatedDeclaration } from '../declarations/markers.js';
import { type ParameterRules, type ParamsDeclaration, paramsDeclaration } from '../declarations/params.js';
import type { Site } from '../declarations/site.js';
import { watchMethod } from '../declarations/unchecked-methods.js';
import type { Class, ElementAnnotation } from '../types/type.js';
import {
  checksConstructor,
  guardMethods,
  isValidated,
  prepareClass,
  withCheckedConstructor,
} from './validated-class.js';

function onClass(site: Site): unknown {
  const { context, declared } = site;
  const type = site.target as Class;
  // A standard decorator's metadata is on the class only once every class decorator has run.
  if (context) Object.defineProperty(type, Symbol.metadata, { value: context.metadata, configurable: true });
  if (!isValidated(type)) return watchMethod(site);
  guardMethods(type);
  // Standard decorators see each new instance by an initialiser, so only rules on the constructor need a new class.
  const needsConstructor = !context || declared.declarations.some(({ kind }) => kind === 'params');
  return needsConstructor && !checksConstructor(type) ? withCheckedConstructor(type) : undefined;
}

/** Like `Valid`, with hints such as groups. On a class, it turns on validation of the methods. */
export const Validated = (...hints: unknown[]): Marker =>
  annotation<Marker, MarkerDeclaration>(
    { ...validatedDeclaration(hints), methods: { guardMethods, prepareClass, checksConstructor } },
    onClass,
  );

/**
 * Declares a method's parameters, or on a class the constructor's, in their order; `[]` skips one.
 * Further rules are cross-parameter rules. They get the array of arguments, which also has them by name.
 */
export const Params = (parameters: ParameterRules, ...crossParameter: ElementAnnotation<never>[]): Annotation =>
  annotation<Annotation, ParamsDeclaration>(paramsDeclaration(parameters, crossParameter), onClass);
