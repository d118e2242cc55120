import type { BindingPlan } from '../binding/binding-plan.js';
import { isRecord } from '../binding/forms/form-object.js';
import { DeclarationError } from '../core/declaration-error.js';
import { readProperty } from '../core/values.js';
import { boundFields, modelOf, modelsIn } from '../model/model.js';
import { type ModelField, sentNames } from '../model/model-fields.js';
import {
  type MaybeType,
  type ResolvedType,
  classesIn,
  elementType,
  isKeyedType,
  isListType,
} from '../model/resolved-type.js';
import { type Step, clipped, isIndex, isModelField, parsePath, wireKey } from '../paths/property-path.js';

/** Whether some field of a type has a wire name of its own. It throws if a property's name is another field's wire name. */
export function hasWireNames(type: ResolvedType): boolean {
  const named = modelsIn(type).flatMap((model) =>
    boundFields(model)
      .filter(({ property, wireName }) => property !== wireName)
      .map((field) => ({ model, field })),
  );
  for (const { model, field } of named) {
    const other = boundFields(model).find((one) => one !== field && sentNames(one).includes(field.property));
    if (!other) continue;
    throw new DeclarationError(
      `standardSchema: "${field.property}" is both a property of ${model.name} and a wire name of its field ${other.property}. Rename one of them, or leave out the option input.`,
    );
  }
  return named.length > 0;
}

/** The field that a name stands for in an object. Of a `OneOf`, the class that the object chooses is asked first. */
function fieldNamed(name: string, type: MaybeType, object?: object): ModelField | undefined {
  const fields = classesIn(type).flatMap((one) => boundFields(modelOf(one)));
  const chosen = type?.kind === 'oneOf' && object ? chosenFields(type, object, fields) : [];
  return [...chosen, ...fields].find((field) => field.property === name || sentNames(field).includes(name));
}

function chosenFields(type: ResolvedType & { kind: 'oneOf' }, object: object, all: ModelField[]): ModelField[] {
  const property = all.find(({ wireName }) => wireName === type.property)?.property ?? type.property;
  const chosen = type.variants.get(
    type.choiceOf(readProperty(object, type.property) ?? readProperty(object, property))!,
  );
  return chosen ? [...boundFields(modelOf(chosen))] : [];
}

/** A key, or each name in a key that is a path, as the wire has it; and the type that the key leads to. */
function wireKeyOf(key: string, root: MaybeType, object?: object): [key: string, type: MaybeType] {
  const whole = fieldNamed(key, root, object);
  if (whole) return [whole.property === key ? whole.wireName : key, whole.type];
  let type = root;
  let isRenamed = false;
  const names = parsePath(key).map(({ name, inBrackets }, index) => {
    if (isListType(type) && name !== '' && !isIndex(name)) type = elementType(type);
    const field = type?.kind === 'container' ? undefined : fieldNamed(name, type);
    type = type?.kind === 'container' ? type.element.type : field?.type;
    const wireName = field?.property === name ? field.wireName : name;
    isRenamed ||= wireName !== name;
    return inBrackets ? `[${wireName}]` : index === 0 ? wireName : `.${wireName}`;
  });
  return [isRenamed ? names.join('') : key, type];
}

/** A wire name that was sent too wins. What is deeper than `levels` stays as it is, for the binder to refuse. */
function withWireNames(sent: unknown, type: MaybeType, levels: number): unknown {
  if (levels < 0 || !type || type.kind === 'value') return sent;
  if (Array.isArray(sent)) return sent.map((element) => withWireNames(element, elementType(type), levels - 1));
  if (!isRecord(sent)) return sent;
  const entries = Object.entries(sent).map(([key, value]) => {
    const [name, inner] = isKeyedType(type) ? [key, type.element.type] : wireKeyOf(key, elementType(type), sent);
    return [readProperty(sent, name) === undefined ? name : key, withWireNames(value, inner, levels - 1)];
  });
  return Object.fromEntries(entries);
}

/** Whether a value is a form as the platform has it, whose keys may repeat. */
export const isForm = (sent: unknown): sent is FormData | URLSearchParams =>
  sent instanceof FormData || sent instanceof URLSearchParams;

/** A copy of what was sent, in which each property's name is replaced by the field's wire name. */
export function renamed(sent: unknown, { slot: { type }, settings }: BindingPlan): unknown {
  if (!isForm(sent)) return withWireNames(sent, type, settings.limits.depth);
  const form = new FormData();
  for (const [key, value] of sent) form.append(wireKeyOf(key, type)[0], value);
  return form;
}

/** The keys that lead to an error's value: property names, except where the wire name was sent. */
export function keysAsSent(steps: readonly Step[], sent: unknown): (string | number)[] {
  let value = sent;
  const member = (key: string | number): unknown =>
    typeof value === 'object' && value !== null ? readProperty(value, String(key)) : undefined;
  return clipped(steps).map((step) => {
    const key = isModelField(step) && member(step.wireName) === undefined ? step.property : wireKey(step);
    value = member(key);
    return key;
  });
}
