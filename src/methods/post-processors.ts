import { DeclarationError, refuseUnknownOptions } from '../core/declaration-error.js';
import { classOf } from '../core/values.js';
import { type Annotation, annotation, findDeclaration } from '../declarations/annotation.js';
import type { Group } from '../declarations/groups.js';
import { classMarker } from '../declarations/method-markers.js';
import { allDeclarations } from '../declarations/store.js';
import { silenceUnchecked } from '../declarations/unchecked-methods.js';
import type { Class, ElementAnnotation } from '../types/type.js';
import { type Validator, validateAllowingAsync } from '../validation/validator.js';
import { type ConstraintViolation, ConstraintViolationError } from '../validation/violation.js';
import { declaredMethodNames, guardFor, guardMethod, isGuarded } from './guarded-methods.js';

/** Sees each bean as it is set up. A hook may return another bean to go on with, or a promise. */
export interface BeanPostProcessor {
  postProcessBeforeInitialization?(bean: object, beanName?: string): unknown;
  postProcessAfterInitialization?(bean: object, beanName?: string): unknown;
}

/** Runs the post-processors' first hooks, the bean's `afterPropertiesSet()`, then their second hooks. */
export async function initializeBean<T extends object>(
  bean: T,
  options: { readonly postProcessors?: readonly BeanPostProcessor[]; readonly name?: string } = {},
): Promise<T> {
  refuseUnknownOptions('initializeBean', options, ['postProcessors', 'name']);
  const { postProcessors = [], name } = options;
  let current = bean;
  const runHooks = async (hook: keyof BeanPostProcessor): Promise<void> => {
    for (const processor of postProcessors) current = ((await processor[hook]?.(current, name)) ?? current) as T;
  };
  await runHooks('postProcessBeforeInitialization');
  await (current as { afterPropertiesSet?(): unknown }).afterPropertiesSet?.();
  await runHooks('postProcessAfterInitialization');
  return current;
}

/** What `BeanValidationPostProcessor` takes. */
export interface BeanValidationOptions {
  /** Validates after `afterPropertiesSet()`, not before it. */
  readonly afterInitialization?: boolean;
  readonly validator?: Validator;
  readonly groups?: readonly Group[];
}

/** Validates each bean, and throws one `ConstraintViolationError` that lists all that is wrong with it. */
export class BeanValidationPostProcessor implements BeanPostProcessor {
  constructor(private readonly options: BeanValidationOptions = {}) {
    refuseUnknownOptions('BeanValidationPostProcessor', options, ['afterInitialization', 'validator', 'groups']);
  }

  postProcessBeforeInitialization<T extends object>(bean: T, beanName?: string): T | Promise<T> {
    return this.options.afterInitialization ? bean : this.validate(bean, beanName);
  }

  postProcessAfterInitialization<T extends object>(bean: T, beanName?: string): T | Promise<T> {
    return this.options.afterInitialization ? this.validate(bean, beanName) : bean;
  }

  /** Synchronous unless the bean has async rules, since most containers build their beans synchronously. */
  private validate<T extends object>(bean: T, beanName = classOf(bean).name): T | Promise<T> {
    const { validator, groups } = this.options;
    const finish = (violations: ConstraintViolation[]): T => {
      if (violations.length > 0)
        throw new ConstraintViolationError(violations, 'bean', `The bean ${beanName} is not valid:`);
      return bean;
    };
    const violations = validateAllowingAsync(validator, bean, { groups });
    return Array.isArray(violations) ? finish(violations) : violations.then(finish);
  }
}

/** Makes a class decorator of your own, for `MethodValidationPostProcessor` to look for. */
export const defineMarker = (name: string): Annotation<object> => annotation({ kind: 'classMarker', name });

type ClassTest = (type: Class) => boolean;

/** What `MethodValidationPostProcessor` takes. */
export interface MethodValidationOptions {
  readonly validator?: Validator;
  /**
   * Which beans get method validation: those whose class has a marker (from `defineMarker`, or a named
   * `Validated(...)`), has a static property with this key, or passes this test. By default, every bean.
   */
  readonly marker?: ElementAnnotation<never> | string | symbol | ClassTest;
  /** Classes to leave alone, with their subclasses, or a test for them. */
  readonly exclude?: readonly Class[] | ClassTest;
}

function hasMarker(type: Class, marker: MethodValidationOptions['marker']): boolean {
  if (marker === undefined) return true;
  if (typeof marker === 'string' || typeof marker === 'symbol') return Boolean(Reflect.get(type, marker));
  const wanted = findDeclaration(marker);
  if (!wanted) {
    const answer: unknown = (marker as ClassTest)(type);
    if (typeof answer === 'boolean') return answer;
    throw new DeclarationError('A function as marker must return true or false. For a decorator, use defineMarker.');
  }
  return allDeclarations(type).some(({ declarations }) => declarations.includes(wanted));
}

/** Adds method validation to beans whose classes are not `@Validated()`. However often it is applied, a call is checked once. */
export class MethodValidationPostProcessor implements BeanPostProcessor {
  constructor(private readonly options: MethodValidationOptions = {}) {
    refuseUnknownOptions('MethodValidationPostProcessor', options, ['validator', 'marker', 'exclude']);
  }

  postProcessAfterInitialization<T extends object>(bean: T): T {
    const { validator, marker, exclude = [] } = this.options;
    const type = classOf(bean);
    const isExcluded =
      typeof exclude === 'function' ? exclude(type) : exclude.some((excluded) => bean instanceof excluded);
    if (isExcluded) silenceUnchecked(type);
    if (isExcluded || !hasMarker(type, marker) || classMarker(type)?.name === 'NotValidated') return bean;
    for (const name of declaredMethodNames(type, 'instance')) {
      const isChecked = isGuarded(type.prototype[name]) && (!validator || Object.hasOwn(bean, name));
      if (isChecked || !guardFor(type, name, 'instance')) continue;
      if (!Object.isExtensible(bean))
        throw new DeclarationError(
          `A frozen or sealed ${type.name} cannot be given checks. Put @Validated() on its class.`,
        );
      guardMethod(bean, type, name, validator);
    }
    return bean;
  }
}
