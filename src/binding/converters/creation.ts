import { DeclarationError } from '../../core/declaration-error.js';
import { readProperty, setOwn } from '../../core/values.js';
import type { Model } from '../../model/model.js';
import { BindingFailure } from '../../types/binding-failure.js';
import type { BindingContext } from '../binding-context.js';
import { Deferred, defer } from '../lookups.js';
import type { Members } from '../sent-values.js';
import type { BeanBinding } from './plans.js';

/** The values that an object has for the fields of a class, as a `Creator` takes them. */
export function fieldsOf(object: object, { fields }: Model): Members {
  const values: Members = {};
  for (const { property, isBound, isReadOnly, isAccessor } of fields) {
    const held = isBound || isReadOnly || !isAccessor ? readProperty(object, property) : undefined;
    if (held !== undefined) setOwn(values, property, held);
  }
  return values;
}

function instanceOf({ create, model, tag }: BeanBinding, fields: Members, context: BindingContext): object | undefined {
  try {
    const instance = create!(fields) as Members;
    if (tag && Object.isExtensible(instance) && readProperty(instance, tag.property) === undefined)
      setOwn(instance, tag.property, tag.choice);
    return instance;
  } catch (error) {
    if (error instanceof DeclarationError) throw error;
    return context.reject(undefined, new BindingFailure('creationFailed', '{typeMismatch}', { expected: model.name }));
  }
}

/**
 * Has a class's `Creator` make the instance from its bound fields. If a value was rejected since `start`, or the creator
 * throws, the fields themselves stand in for the instance, so that their rules still run and a form can show them.
 */
export function created(
  binding: BeanBinding,
  bound: unknown,
  start: number,
  context: BindingContext,
  hadFailed = false,
): unknown {
  const hasFailed = hadFailed || context.isFull || context.hasRejected(start);
  if (bound instanceof Deferred) {
    return defer(() => {
      const later = context.unbound.length;
      return created(binding, bound.finish(context), later, context, hasFailed);
    });
  }
  const fields = (context.setup?.draft?.detached(bound) ?? bound) as Members;
  const instance = hasFailed ? undefined : instanceOf(binding, fields, context);
  if (!instance) (context.uncreated ??= new Set()).add(fields);
  return instance ?? fields;
}
