import { DeclarationError } from '../core/declaration-error.js';
import { isPlainObject } from '../core/values.js';
import type { ElementAnnotation } from '../types/type.js';
import { declarationsOf } from './annotation.js';
import type { Declaration } from './store.js';

/** The rules, markers or resolver of each parameter, by name and in the order of the parameters. */
export type ParameterRules = Readonly<Record<string, ElementAnnotation<never> | readonly ElementAnnotation<never>[]>>;

/** What `Params` declares. */
export interface ParamsDeclaration {
  readonly kind: 'params';
  readonly parameters: readonly (readonly [name: string, declarations: readonly Declaration[]])[];
  readonly crossParameter: readonly Declaration[];
}

/** The declaration behind `Params`, and behind the `params` of `validated`. */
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
