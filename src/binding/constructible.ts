import { DeclarationError } from '../core/declaration-error.js';
import { isAssignable, readProperty } from '../core/values.js';
import { warn } from '../core/warnings.js';
import { type Model, boundFields, modelOf, modelsIn } from '../model/model.js';
import type { ModelField } from '../model/model-fields.js';
import { type ResolvedType, type Slot, classesIn } from '../model/resolved-type.js';

function warnOfNullDefaults(model: Model, bean: object): void {
  for (const { where, property, isAccessor, mayBeNull } of boundFields(model)) {
    if (!mayBeNull && !isAccessor && readProperty(bean, property) === null)
      warn(`${where} starts as null, which it refuses, so a request has to send it. Add Nullable().`);
  }
}

function verifyClass(model: Model): void {
  if (model.hasCreator) return;
  let bean: object;
  try {
    bean = Reflect.construct(model.type, []);
  } catch (cause) {
    if (cause instanceof DeclarationError) throw cause;
    throw new DeclarationError(
      `${model.name} cannot be bound, since "new ${model.name}()" throws. Let its constructor work with no arguments, or give the class @Creator().`,
      { cause },
    );
  }
  warnOfNullDefaults(model, bean);
  const fixed = boundFields(model).find(
    ({ property, isAccessor }) => !isAccessor && !isAssignable(bean, Object.getOwnPropertyDescriptor(bean, property)),
  );
  if (!fixed) return;
  throw new DeclarationError(
    `${model.name} cannot be bound, since its constructor freezes or seals it, and ${fixed.property} cannot be set. Freeze it after binding, or give the class @Creator() and take the fields in its constructor.`,
  );
}

/** Throws for `partial` on a class with `Creator`, whose constructor would fill in what was not sent. */
export function refusePartialCreator({ type, where }: Slot): void {
  const created = classesIn(type).find((one) => modelOf(one).hasCreator);
  if (!created) return;
  throw new DeclarationError(
    `${where}: ${created.name} has a Creator, which needs all of its fields. Remove partial, and bind PartialType(${created.name}).`,
  );
}

const verified = new WeakSet<Model>();

/** Throws for a class that the binder would have to make and cannot. A transform makes its field's value itself. */
export function verifyConstructible(type: ResolvedType, reach: 'root' | 'all'): void {
  if (reach === 'root' && type.kind === 'model' && verified.has(modelOf(type.type))) return;
  const follows = (field: ModelField): boolean => reach === 'all' && field.isBound && !field.transform;
  for (const model of modelsIn(type, follows).filter((one) => !verified.has(one))) {
    verifyClass(model);
    verified.add(model);
  }
}
