import { refuseUnknownOptions } from '../core/declaration-error.js';
import { type Method, registerWrapper, withMetadataOf } from '../core/wrappers.js';
import { declarationsOf } from '../declarations/annotation.js';
import { type Group, groupList } from '../declarations/groups.js';
import { groupsAmong } from '../declarations/markers.js';
import { type ParameterRules, paramsDeclaration } from '../declarations/params.js';
import type { ElementAnnotation } from '../types/type.js';
import { planSignature } from '../validation/signature.js';
import type { Validator } from '../validation/validator.js';
import { Guard, isAsyncFunction } from './guard.js';

type RuleList = ElementAnnotation<never> | readonly ElementAnnotation<never>[];

/** What `validated` takes. */
export interface ValidatedOptions {
  /** The rules of each parameter, by name and in order. */
  readonly params?: ParameterRules;
  /** Rules that get the array of arguments, which also has them by name. */
  readonly crossParameter?: RuleList;
  /** The rules of the return value, or of what its promise resolves to. */
  readonly returns?: RuleList;
  readonly groups?: readonly Group[];
  readonly validator?: Validator;
  /** Starts the paths of violations; by default the function's name. */
  readonly name?: string;
}

/** Wraps a function so that its calls are checked. A violation throws, or rejects if the function is async. */
export function validated<F extends (...args: never[]) => unknown>(fn: F, options: ValidatedOptions): F {
  refuseUnknownOptions('validated', options, ['params', 'crossParameter', 'returns', 'groups', 'validator', 'name']);
  const { params = {}, crossParameter = [], returns = [], validator, name = fn.name || 'anonymous' } = options;
  const declarations = [
    paramsDeclaration(params, [crossParameter].flat()),
    ...declarationsOf(`${name}: returns`, returns),
  ];
  const signature = planSignature('', name, [{ declarations, parameters: [], source: fn }]);
  const groups = groupList('groups', options.groups ?? []);
  const guard = new Guard(signature, groupsAmong(groups), undefined, validator);
  const method = fn as unknown as Method;
  const isAsync = isAsyncFunction(fn);
  const wrapper: Method = function (...args) {
    return isAsync ? guard.callAsync(method, this, args) : guard.call(method, this, args);
  };
  return withMetadataOf(fn, registerWrapper(wrapper, fn)) as unknown as F;
}
