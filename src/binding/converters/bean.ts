import { readProperty, setOwn } from '../../core/values.js';
import { namedStep } from '../../paths/property-path.js';
import type { BindingContext, Convert } from '../binding-context.js';
import { Deferred, defer } from '../lookups.js';
import { MAX_SUPPRESSED } from '../restrictions/suppression.js';
import { type Members, hasMembers } from '../sent-values.js';
import { UNKNOWN_FIELD } from './assignment.js';
import { bindField } from './field.js';
import { NOT_AN_OBJECT, convertJsonText } from './json-text.js';
import type { BeanBinding } from './plans.js';

/** For a partial update, which holds only what was sent. */
export function dropDefaults(bean: Members): Members {
  for (const key of Object.keys(bean)) if (typeof bean[key] !== 'function') delete bean[key];
  return bean;
}

/** A key that no field declares is never set. It is listed if the restrictions name it, and else may be an error. */
export function reportUnknownKeys({ knownKeys, scope }: BeanBinding, source: Members, context: BindingContext): void {
  for (const key of Object.keys(source)) {
    if (knownKeys.has(key) || context.isFull) continue;
    const step = namedStep(key);
    const start = context.unbound.length;
    const inside = scope.after(step);
    const isSuppressed = inside.holdsBack(undefined, source[key], context.input);
    if (isSuppressed) context.suppress(source[key], undefined);
    else if (context.settings.rejectsUnknown) context.reject(source[key], UNKNOWN_FIELD);
    else if (context.unbound.length < MAX_SUPPRESSED) inside.withoutSuppressed(source[key], undefined, context);
    context.prependStep(start, step);
  }
}

/** A bean whose fields are stored once the lookups are over. */
export const deferBean = (bean: Members, fields: readonly Deferred[], context: BindingContext): Deferred =>
  defer(() => {
    for (const field of fields) field.finish(context);
    return bean;
  });

/** Binds onto `existing` if it is given, else onto a new instance. */
export function interpretBean(
  binding: BeanBinding,
  source: Members,
  context: BindingContext,
  depth: number,
  existing?: object,
): unknown {
  const inside = context.enter(depth);
  const bean = (existing ?? Reflect.construct(binding.model.type, [])) as Members;
  if (context.settings.partial && !existing) dropDefaults(bean);
  context.needsValidation = true;
  const stored = binding.fields.map((field) => bindField(field, source, bean, context, inside, existing));
  const { tag } = binding;
  if (tag && readProperty(bean, tag.property) === undefined) {
    if (existing) context.setup?.changes?.record(bean, tag.property, tag.choice);
    setOwn(bean, tag.property, tag.choice);
  }
  if (context.settings.rejectsUnknown || binding.scope.restrictsFields) reportUnknownKeys(binding, source, context);
  const waiting = stored.filter((value) => value instanceof Deferred);
  return waiting.length > 0 ? deferBean(bean, waiting, context) : bean;
}

/** The converter of a class where no code is generated. */
export function beanInterpreter(binding: BeanBinding): Convert {
  const convert: Convert = (sent, context, depth, existing) =>
    hasMembers(sent)
      ? interpretBean(binding, sent, context, depth, existing)
      : convertJsonText(convert, sent, NOT_AN_OBJECT, context, depth, existing);
  return convert;
}
