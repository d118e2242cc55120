import { DeclarationError } from '../../core/declaration-error.js';
import { type Members, hasMembers, readProperty, setOwn } from '../../core/values.js';
import { noteUnkept } from '../../declarations/creator.js';
import { sampleOf } from '../../declarations/reflection.js';
import type { Model } from '../../model/model.js';
import { writtenClass } from '../../output/written-class.js';
import { namedStep } from '../../paths/property-path.js';
import { BindingFailure } from '../../types/binding-failure.js';
import type { Class } from '../../types/type.js';
import type { BindingContext, Convert } from '../binding-context.js';
import { Deferred, defer } from '../lookups.js';
import { MAX_SUPPRESSED } from '../restrictions/scope.js';
import { UNKNOWN_FIELD, isClearedByBlank } from './assignment.js';
import { actsWhenAbsent, bindField, isPlainField } from './field.js';
import { NOT_AN_OBJECT, convertJsonText } from './json.js';
import type { BeanBinding, FieldPlan } from './plans.js';

/** The values that an object has for the fields of a class, as a `Creator` takes them. */
function creatorFields(object: object, { fields }: Model): Members {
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
    noteUnkept(instance, fields);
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
  sent: Members,
  bound: unknown,
  start: number,
  context: BindingContext,
  hadFailed = false,
): unknown {
  const hasFailed = hadFailed || context.isFull || context.hasRejected(start);
  if (bound instanceof Deferred) {
    return defer(() => {
      const later = context.unbound.length;
      return created(binding, sent, bound.finish(context), later, context, hasFailed);
    });
  }
  const draft = context.setup?.draft;
  const fields = (draft ? draft.withKept(draft.detached(bound), sent) : bound) as Members;
  const instance = hasFailed ? undefined : instanceOf(binding, fields, context);
  if (instance) return instance;
  (context.uncreated ??= new Set()).add(fields);
  // The stand-in has no class that would hide these when it is written.
  for (const key of Object.keys(fields).filter(writtenClass(binding.model.type).hides))
    Reflect.defineProperty(fields, key, { enumerable: false });
  return fields;
}

/** Whether the instances of a class are nothing but data, so that one without its defaults needs no constructor. */
function hasOnlyData(type: Class): boolean {
  for (let owner = type.prototype; owner && owner !== Object.prototype; owner = Object.getPrototypeOf(owner))
    if (Reflect.ownKeys(owner).length > 1) return false;
  const sample = sampleOf(type);
  const data = Object.values(sample).filter((value) => typeof value !== 'function');
  return Object.getPrototypeOf(sample) === type.prototype && data.length === Reflect.ownKeys(sample).length;
}

/** Gives the function that makes an instance with no defaults, for `partial`. Deleting them makes an object slow to use. */
export function emptyInstanceMaker(type: Class): () => Members {
  if (hasOnlyData(type)) return () => Object.create(type.prototype) as Members;
  return () => {
    const bean = Reflect.construct(type, []) as Members;
    for (const key of Object.keys(bean)) if (typeof bean[key] !== 'function') delete bean[key];
    return bean;
  };
}

/** A key that no field declares is never set. It is listed if the restrictions name it, and else may be an error. */
export function reportUnknownKeys({ knownKeys, scope }: BeanBinding, source: Members, context: BindingContext): void {
  for (const key of Object.keys(source)) {
    if (knownKeys.has(key) || context.isFull) continue;
    const step = namedStep(key);
    const start = context.unbound.length;
    const inside = scope.after(step);
    const isSuppressed = inside.suppressesAll(undefined, source[key], context.input);
    if (isSuppressed) context.suppress(source[key], undefined);
    else if (context.settings.rejectsUnknown) context.reject(source[key], UNKNOWN_FIELD);
    else if (context.unbound.length < MAX_SUPPRESSED) inside.withoutSuppressed(source[key], undefined, context);
    context.prependStep(start, step);
  }
}

/** A bean whose fields are stored once the lookups are over. */
export const deferBean = (bean: Members, fields: readonly Deferred[], context: BindingContext): Deferred =>
  defer(() => {
    const waiting = fields.map((field) => field.finish(context)).filter((value) => value instanceof Deferred);
    return waiting.length > 0 ? deferBean(bean, waiting, context) : bean;
  });

/** The object that takes the fields of a new instance. */
function newBean({ model, create, emptyInstance }: BeanBinding, context: BindingContext): Members {
  if (create) return {};
  return context.settings.partial ? emptyInstance()() : (Reflect.construct(model.type, []) as Members);
}

/** A field that only its own key affects, with the test of whether what was sent is its value already. */
interface Shortcut {
  readonly isValue: ((sent: unknown) => boolean) | undefined;
}

function shortcutFor(plan: FieldPlan): Shortcut | undefined {
  const { field, value, choice } = plan;
  if (actsWhenAbsent(plan) || field.options.aliases || choice !== undefined || field.wireName in Object.prototype)
    return undefined;
  return { isValue: isPlainField(plan) && !isClearedByBlank(field) ? value.direct?.isValue : undefined };
}

/** Binds onto `existing` if it is given, else onto a new instance. A `Creator` replaces any object but the target itself. */
function bindBean(
  binding: BeanBinding,
  shortcuts: readonly (Shortcut | undefined)[],
  source: Members,
  context: BindingContext,
  depth: number,
  existing?: object,
): unknown {
  const { model, tag } = binding;
  const inside = context.enter(depth);
  const start = context.unbound.length;
  const root = context.setup?.draft;
  const isCreated = binding.create !== undefined && !(root && existing === root.view);
  const base = existing && isCreated ? creatorFields(existing, model) : (existing as Members | undefined);
  const draft = base && root?.open(base, model);
  const bean = draft?.view ?? base ?? newBean(binding, context);
  context.needsValidation = true;
  let waiting: Deferred[] | undefined;
  for (let index = 0; index < shortcuts.length; index++) {
    const plan = binding.fields[index]!;
    const shortcut = shortcuts[index];
    const sent = shortcut && source[plan.field.wireName];
    if (shortcut && sent === undefined) continue;
    if (shortcut?.isValue?.(sent)) {
      if (draft) draft.change(plan.field, sent, sent, plan.value.scope, context);
      else bean[plan.field.property] = sent;
      continue;
    }
    const value = bindField(plan, source, bean, context, inside, existing, draft);
    if (value instanceof Deferred) (waiting ??= []).push(value);
  }
  if (tag && readProperty(bean, tag.property) === undefined) setOwn(bean, tag.property, tag.choice);
  if (context.settings.rejectsUnknown || binding.scope.restrictsFields) reportUnknownKeys(binding, source, context);
  const bound = waiting ? deferBean(bean, waiting, context) : bean;
  return isCreated ? created(binding, source, bound, start, context) : bound;
}

/** The converter of a class where no code is generated. */
export function beanInterpreter(binding: BeanBinding): Convert {
  const shortcuts = binding.fields.map(shortcutFor);
  const convert: Convert = (sent, context, depth, existing) =>
    hasMembers(sent)
      ? bindBean(binding, shortcuts, sent, context, depth, existing)
      : convertJsonText(convert, sent, NOT_AN_OBJECT, context, depth, existing);
  return convert;
}
