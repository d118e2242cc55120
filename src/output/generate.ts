import { memoize } from '../core/cache.js';
import { Source, generatesCode, quote, readExpression } from '../core/code-generation.js';
import { classOf, isPlainObject } from '../core/values.js';
import { classesIn, isSameType } from '../model/resolved-type.js';
import type { Class } from '../types/type.js';
import { TEXT } from './formats.js';
import { JsonText, LONG, escaped, stringify } from './json-text.js';
import type { ChoiceOutput, FieldOutput, ListOutput, ObjectOutput, OutputPlan, Tag, ValueOutput } from './plan.js';
import { NOWHERE } from './privacy.js';
import { type Key, SHALLOW, type WriteContext, Writer, isLeafObject } from './writer.js';
import { writtenClass } from './written-class.js';

/** Gives the JSON of a value, or `undefined` where `JSON.stringify` would. */
export type JsonWriter = (value: unknown, context: WriteContext, depth: number, key: Key) => string | undefined;

/** Every faster writer hands what it does not expect to this one, so there is one definition of what is written. */
const interpreted =
  (plan: OutputPlan): JsonWriter =>
  (value, context, _depth, key) =>
    new Writer(TEXT, context).write(value, plan, NOWHERE, key);

/** Whether a class hides none of a plan's fields, and declares nothing for them that the plan's class does not. */
function addsNothing(type: Class, plan: ObjectOutput): boolean {
  const own = writtenClass(type);
  return plan.fields().every(({ property }) => {
    if (own.hides(property)) return false;
    const field = own.fieldAt(property);
    if (field?.hintFor || field?.hint.type) return false;
    if (!field?.type || classesIn(field.type).length === 0) return true;
    return isSameType(field.type, plan.type && writtenClass(plan.type).fields.get(property)?.type);
  });
}

/** Makes the test for an object of another class than the plan's that can be read like one of its own. */
function rowTest(plan: ObjectOutput): (value: object) => boolean {
  const known = new WeakMap<object, boolean>();
  return (value) => {
    const prototype: object | null = Object.getPrototypeOf(value);
    if (prototype === null) return !isLeafObject(value);
    const isRow = known.get(prototype);
    if (isRow !== undefined) return isRow;
    const isSpecial = Symbol.iterator in value || isLeafObject(value) || value instanceof Promise;
    return known.set(prototype, !isSpecial && addsNothing(classOf(value), plan)).get(prototype)!;
  };
}

/**
 * Joining strings is most of the work, so a key is joined in one piece with all the punctuation around it. `state` says
 * what stands before it: 0 for nothing, 1 for a value, and 2 for text that still lacks its closing quote.
 */
function keyCode(name: string, opening = ''): string {
  const [first, next, afterText] = ['{', ',', '",'].map((before) => quote(`${before}${quote(name)}:${opening}`));
  return `(state === 2 ? ${afterText} : state === 1 ? ${next} : ${first})`;
}

/** An expression for the JSON of `held`. */
function valueCode(source: Source, field: FieldOutput): string {
  if (!field.refine && !field.compute) {
    return `${source.lazy(() => jsonWriter(field.plan))}(held, context, depth + 1, ${quote(field.name)})`;
  }
  const write = (held: unknown, owner: object, context: WriteContext): string | undefined =>
    new Writer(TEXT, context).field(held, owner, field, NOWHERE);
  return `${source.ref(write)}(held, value, context)`;
}

/** Whether a plan writes a string, a number or a boolean as it is. */
const keepsPrimitives = (plan: OutputPlan): boolean => plan.kind === 'any' || (plan.kind === 'value' && !plan.encode);

function fieldCode(source: Source, field: FieldOutput, tag: Tag | undefined): string {
  const { plan, name, refine, compute } = field;
  const noted = name === tag?.[0] ? 'hasTag = true;' : '';
  const general = `{
    part = ${valueCode(source, field)};
    if (part !== undefined && !(context.omitsNulls && part === 'null')) { json += ${keyCode(name)} + part; state = 1; ${noted} }
  }`;
  const read = `held = ${readExpression('value', field.property)};`;
  if (refine || compute) return read + general;
  const others = `if (held !== undefined && typeof held !== 'function') ${general}`;
  if (!keepsPrimitives(plan)) return read + others;
  return `${read}
    if (typeof held === 'string') { json += ${keyCode(name, '"')} + ${source.ref(escaped)}(held); state = 2; ${noted} }
    else if (typeof held === 'number' && held - held === 0) { json += ${keyCode(name)} + held; state = 1; ${noted} }
    else if (held === true) { json += ${keyCode(name, 'true')}; state = 1; ${noted} }
    else if (held === false) { json += ${keyCode(name, 'false')}; state = 1; ${noted} }
    else if (held === null && !context.omitsNulls) { json += ${keyCode(name, 'null')}; state = 1; ${noted} }
    else ${others}`;
}

/** An object keeps the last of two equal keys, and puts those that are indexes first. */
function keepsOrder({ fields, tag }: ObjectOutput): boolean {
  const names = fields().map(({ name }) => name);
  return new Set(names).size === names.length && ![...names, tag?.[0] ?? ''].some((name) => /^\d+$/.test(name));
}

function objectWriter(plan: ObjectOutput, otherwise: JsonWriter): JsonWriter {
  if (!generatesCode() || !keepsOrder(plan)) return otherwise;
  const { type, tag } = plan;
  const source = new Source();
  const isOwn = type ? `value.constructor === ${source.ref(type)}` : 'false';
  const isRow = `value.toJSON === undefined && (value.constructor === Object || ${source.ref(rowTest(plan))}(value))`;
  const tagCode = tag && `if (!hasTag) { json += ${keyCode(tag[0])} + ${quote(quote(tag[1]))}; state = 1; }`;
  const fields = plan.fields().map((field) => fieldCode(source, field, tag));
  return source.build(
    'value, context, depth, key',
    `if (typeof value !== 'object' || value === null || depth > ${SHALLOW} || !(${isOwn} || ${isRow})) {
      return ${source.ref(otherwise)}(value, context, depth, key);
    }
    let json = '', state = 0, hasTag = false, held, part;
    ${fields.join('\n')}
    ${tagCode ?? ''}
    const end = state === 2 ? '"}' : state === 1 ? '}' : '{}';
    return json.length > ${LONG} ? [json, end].join('') : json + end;`,
  );
}

function listWriter(plan: ListOutput, otherwise: JsonWriter): JsonWriter {
  if (plan.leading || plan.isClosed) return otherwise;
  const element = jsonWriter(plan.element);
  return (value, context, depth, key) => {
    if (!Array.isArray(value) || depth > SHALLOW) return otherwise(value, context, depth, key);
    const text = new JsonText();
    for (let index = 0; index < value.length; index++)
      text.add(element(value[index], context, depth + 1, index) ?? 'null');
    return text.between('[', ']');
  };
}

function recordWriter(plan: ObjectOutput, rest: OutputPlan, otherwise: JsonWriter): JsonWriter {
  if (plan.fields().length > 0 || plan.restKeys) return otherwise;
  const element = jsonWriter(rest);
  return (value, context, depth, key) => {
    if (!isPlainObject(value) || value.toJSON !== undefined || depth > SHALLOW)
      return otherwise(value, context, depth, key);
    const text = new JsonText();
    for (const name of Object.keys(value)) {
      const held = value[name];
      const part = typeof held === 'function' ? undefined : element(held, context, depth + 1, name);
      if (part !== undefined && !(context.omitsNulls && part === 'null')) text.add(`"${escaped(name)}":${part}`);
    }
    return text.between('{', '}');
  };
}

function valueWriter({ encode }: ValueOutput, otherwise: JsonWriter): JsonWriter {
  if (encode) return otherwise;
  return (value, context, depth, key) =>
    typeof value === 'string' || typeof value === 'number' ? stringify(value) : otherwise(value, context, depth, key);
}

function choiceWriter(plan: ChoiceOutput, otherwise: JsonWriter): JsonWriter {
  if (plan.isPlannedByValue) return otherwise;
  return (value, context, depth, key) => {
    const isChosen = typeof value === 'object' && value !== null && !isLeafObject(value) && !(value instanceof Promise);
    return (isChosen ? jsonWriter(plan.choose(value)) : otherwise)(value, context, depth, key);
  };
}

function makeWriter(plan: OutputPlan): JsonWriter {
  const otherwise = interpreted(plan);
  if (plan.kind === 'value') return valueWriter(plan, otherwise);
  if (plan.kind === 'list') return listWriter(plan, otherwise);
  if (plan.kind === 'choice') return choiceWriter(plan, otherwise);
  if (plan.kind === 'any') return otherwise;
  return plan.rest ? recordWriter(plan, plan.rest, otherwise) : objectWriter(plan, otherwise);
}

/** The function that writes JSON by a plan. For a class it is generated code. */
export const jsonWriter = /* @__PURE__ */ memoize(makeWriter);
