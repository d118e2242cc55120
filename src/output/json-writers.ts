import { isPlainObject } from '../core/values.js';
import { type JsonWriter, objectWriter } from './generate.js';
import { escaped, stringify } from './json-text.js';
import type { ChoicePlan, ListPlan, ObjectPlan, OutputPlan, ValuePlan } from './plan.js';
import { NO_TYPES } from './privacy.js';
import { SHALLOW, TypedWriter } from './writer.js';

/** Every faster writer hands what it does not expect to this one, so there is one definition of what is written. */
const interpreted =
  (plan: OutputPlan): JsonWriter =>
  (value, context) =>
    stringify(new TypedWriter(context).write(value, plan, NO_TYPES));

/** By whether text stands before it, and whether text follows. */
const SEPARATORS = [',', ',"', '",', '","'];

function listWriter(plan: ListPlan): JsonWriter {
  const otherwise = interpreted(plan);
  if (plan.leading) return otherwise;
  const element = jsonWriter(plan.element);
  const keepsText = plan.element.kind === 'value' && !plan.element.spell;
  return (value, context, depth) => {
    if (!Array.isArray(value) || depth > SHALLOW) return otherwise(value, context, depth);
    let json = '[';
    let endsInText = false;
    // As in an object, the quotes around text are joined in one piece with the comma.
    for (let index = 0; index < value.length; index++) {
      const item: unknown = value[index];
      const isText = keepsText && typeof item === 'string';
      if (index > 0) json += SEPARATORS[+endsInText * 2 + +isText];
      else if (isText) json = '["';
      json += isText ? escaped(item) : (element(item, context, depth + 1) ?? 'null');
      endsInText = isText;
    }
    return json + (endsInText ? '"]' : ']');
  };
}

function recordWriter(plan: ObjectPlan, rest: OutputPlan): JsonWriter {
  const otherwise = interpreted(plan);
  if (plan.fields().length > 0) return otherwise;
  const element = jsonWriter(rest);
  return (value, context, depth) => {
    if (!isPlainObject(value) || value.toJSON !== undefined || depth > SHALLOW) return otherwise(value, context, depth);
    let json = '';
    for (const key of Object.keys(value)) {
      const part = element(value[key], context, depth + 1);
      if (part !== undefined) json += `${json === '' ? '{"' : ',"'}${escaped(key)}":${part}`;
    }
    return json === '' ? '{}' : `${json}}`;
  };
}

/** Whether `JSON.stringify` writes a value just as it is. */
const isAtom = (value: unknown): boolean =>
  typeof value === 'object' ? value instanceof Date : typeof value !== 'bigint' && value !== undefined;

function valueWriter(plan: ValuePlan): JsonWriter {
  const { spell } = plan;
  const otherwise = interpreted(plan);
  const afterSpelling = interpreted({ ...plan, spell: undefined });
  return (value, context, depth) => {
    if (value === null) return 'null';
    if (!isAtom(value)) return otherwise(value, context, depth);
    const spelled = spell ? spell(value, context) : value;
    return isAtom(spelled) ? stringify(spelled) : afterSpelling(spelled, context, depth);
  };
}

function choiceWriter(plan: ChoicePlan): JsonWriter {
  const otherwise = interpreted(plan);
  if (plan.isPlannedByValue) return otherwise;
  return (value, context, depth) => {
    const writer = typeof value === 'object' && value !== null ? jsonWriter(plan.choose(value)) : otherwise;
    return writer(value, context, depth);
  };
}

function makeWriter(plan: OutputPlan): JsonWriter {
  if (plan.kind === 'value') return valueWriter(plan);
  if (plan.kind === 'list') return listWriter(plan);
  if (plan.kind === 'choice') return choiceWriter(plan);
  return plan.rest ? recordWriter(plan, plan.rest) : objectWriter(plan, jsonWriter, interpreted(plan));
}

const writers = new WeakMap<OutputPlan, JsonWriter>();

/** The function that writes JSON by a plan. */
export const jsonWriter = (plan: OutputPlan): JsonWriter =>
  writers.get(plan) ?? writers.set(plan, makeWriter(plan)).get(plan)!;
