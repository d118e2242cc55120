import { warn } from '../core/warnings.js';
import { type Model, modelOf, modelsIn } from '../model/model.js';
import type { ModelField } from '../model/model-fields.js';
import { type Slot, classesIn, modelType } from '../model/resolved-type.js';
import { rulesIn } from '../model/slot.js';
import type { Class } from '../types/type.js';

const warned = new WeakSet<Class>();

/** Inside a validated object, what `RequiredByDefault` promises is checked with no marker. */
function needsMarker({ rules, fields, isRequiredByDefault }: Model, slot: Slot | ModelField): boolean {
  const field = 'property' in slot ? slot : undefined;
  if (rules.some(({ constraint }) => !(constraint.foreign && field?.foreign?.isNested))) return true;
  return fields.flatMap(rulesIn).some((rule) => !(field && isRequiredByDefault && rule.isInEveryGroup));
}

/** The marker nearest to the objects in a slot. */
const markerOf = ({ type, marker }: Slot): Slot['marker'] =>
  (type?.kind === 'container' && markerOf(type.element)) || marker;

function warnOfClass(type: Class, message: string): void {
  if (!warned.has(type)) warn(message);
  warned.add(type);
}

/** The warning for a class to which a request can bind nothing, unless `readOnly` or another library's decorator means that. */
function whyUnbindable({ name, fields }: Model): string | undefined {
  if (fields.length === 0) {
    return (
      `${name} declares no fields, so nothing is bound to it. Give each field @Field(type) or a rule. If it extends a ` +
      "mapped type of another library, such as Nest's PartialType, import that from bindwell, since others drop its declarations."
    );
  }
  if (!fields.every(({ isAccessor, isBound, isReadOnly }) => isAccessor && !isBound && !isReadOnly)) return undefined;
  return `${name} has only getters, so nothing is bound to it. Give the class @Creator() and each getter @Field(type), or add setters.`;
}

/** Warns, once for each class, of the mistakes that would otherwise let bad input through in silence. */
export function warnOfUnreachedRules(slot: Slot, seen = new Set<Class>()): void {
  const marker = markerOf(slot);
  if (marker?.name === 'NotValidated') return;
  for (const type of classesIn(slot.type)) {
    const model = modelOf(type);
    const unbindable =
      slot.type?.kind === 'model' || (slot.type?.kind === 'container' && model.fields.length > 0)
        ? whyUnbindable(model)
        : undefined;
    if (unbindable) {
      warnOfClass(type, unbindable);
    } else if (!marker && modelsIn(modelType(type)).some((one) => needsMarker(one, slot))) {
      warnOfClass(
        type,
        `${slot.where}: the rules of ${type.name} are never checked. Add Valid(), or NotValidated() if that is meant.`,
      );
    } else if (marker && !seen.has(type)) {
      seen.add(type);
      for (const field of model.fields) if (field.isBound) warnOfUnreachedRules(field, seen);
    }
  }
}
