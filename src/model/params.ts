import { DeclarationError } from '../core/declaration-error.js';
import { isPlainObject } from '../core/values.js';
import type { ElementAnnotation } from '../types/element-annotation.js';
import { type Annotation, annotation, declarationsOf } from './annotation.js';
import type { Declaration } from './store.js';

/** The rules, markers or resolver of each parameter, by name and in the order of the parameters. */
export type ParameterRules = Readonly<Record<string, ElementAnnotation<never> | readonly ElementAnnotation<never>[]>>;

export interface ParamsDeclaration {
  readonly kind: 'params';
  readonly parameters: readonly (readonly [name: string, declarations: readonly Declaration[]])[];
  readonly crossParameter: readonly Declaration[];
}

export function paramsDeclaration(parameters: ParameterRules, crossParameter: readonly unknown[]): ParamsDeclaration {
  if (!isPlainObject(parameters) || Object.keys(parameters).some((name) => /^\d+$/.test(name))) {
    throw new DeclarationError('Params takes the parameters by name and in order: Params({ id: Min(1), note: [] }).');
  }
  return {
    kind: 'params',
    parameters: Object.entries(parameters).map(([name, rules]) => [
      name,
      declarationsOf(`The parameter ${name}`, rules),
    ]),
    crossParameter: declarationsOf('Params', crossParameter),
  };
}

/**
 * Declares a method's parameters, or on a class the constructor's, in their order; `[]` skips one.
 * Further rules are cross-parameter rules. They get the array of arguments, which also has them by name.
 */
export const Params = (parameters: ParameterRules, ...crossParameter: ElementAnnotation<never>[]): Annotation =>
  annotation(paramsDeclaration(parameters, crossParameter));
