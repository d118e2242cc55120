import { Source, generatesCode, quote, readExpression } from '../core/code-generation.js';
import { classOf } from '../core/values.js';
import { classesIn, isSameType } from '../model/resolved-type.js';
import type { PrintContext } from '../types/definition.js';
import type { Class } from '../types/type.js';
import { escaped, stringify } from './json-text.js';
import type { FieldPlan, ObjectPlan, OutputPlan } from './plan.js';
import { NO_TYPES } from './privacy.js';
import { SHALLOW, TypedWriter } from './writer.js';
import { fieldAt, storedClass, storedModel, writtenClass } from './written-class.js';

/** Gives the JSON of a value, or `undefined` where `JSON.stringify` would. */
export type JsonWriter = (value: unknown, context: PrintContext, depth: number) => string | undefined;

type WriterOf = (plan: OutputPlan) => JsonWriter;

/** Whether a class hides none of a plan's fields, and declares nothing for them that the plan's class does not. */
function addsNothing(type: Class, plan: ObjectPlan): boolean {
  const own = writtenClass(type);
  return plan.fields().every(({ property }) => {
    if (own.hides(property)) return false;
    const field = fieldAt(own, property);
    if (!field) return true;
    if (field.transformer?.type?.typeFunction?.length) return false;
    const classes = classesIn(field.type);
    if (!classesIn(storedModel(storedClass(field, {}))).every((one) => classes.includes(one))) return false;
    if (!field.type || classes.length === 0) return true;
    return isSameType(field.type, plan.type && writtenClass(plan.type).fields.get(property)?.type);
  });
}

/** Makes the test for an object of another class than the plan's that can be read like one of its own. */
function rowTest(plan: ObjectPlan): (value: object) => boolean {
  const known = new WeakMap<object, boolean>();
  let last: object | null = null;
  return (value) => {
    const prototype: object | null = Object.getPrototypeOf(value);
    if (prototype === last || prototype === null) return true;
    if (!known.has(prototype)) {
      const isSpecial = Symbol.iterator in value || value instanceof Date || value instanceof Promise;
      known.set(prototype, !isSpecial && addsNothing(classOf(value), plan));
    }
    if (known.get(prototype)) last = prototype;
    return prototype === last;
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
function valueCode(source: Source, field: FieldPlan, writerOf: WriterOf): string {
  if (!field.refine && !field.compute) return `${source.lazy(() => writerOf(field.plan))}(held, context, depth + 1)`;
  const write = (held: unknown, owner: object, context: PrintContext): string | undefined =>
    stringify(new TypedWriter(context).field(held, owner, field, NO_TYPES));
  return `${source.ref(write)}(held, value, context)`;
}

function fieldCode(source: Source, field: FieldPlan, tag: ObjectPlan['tag'], writerOf: WriterOf): string {
  const { plan, name, refine, compute } = field;
  const isTag = name === tag?.[0];
  const noted = isTag ? 'hasTag = true;' : '';
  const general = `{
    part = ${valueCode(source, field, writerOf)};
    if (part !== undefined) { json += ${keyCode(name)} + part; state = 1; ${noted} }
  }`;
  const read = `held = ${readExpression('value', field.property)};`;
  if (refine || compute) return read + general;
  if (plan.kind !== 'value' || plan.spell)
    return `${read} if (held !== undefined && typeof held !== 'function') ${general}`;
  return `${read}
    if (typeof held === 'string') { json += ${keyCode(name, '"')} + ${source.ref(escaped)}(held); state = 2; ${noted} }
    else if (typeof held === 'number' && held - held === 0) { json += ${keyCode(name)} + held; state = 1; ${noted} }
    else if (held === true) { json += ${keyCode(name, 'true')}; state = 1; ${noted} }
    else if (held === false) { json += ${keyCode(name, 'false')}; state = 1; ${noted} }
    else if (held === null) { json += ${keyCode(name, 'null')}; state = 1; ${noted} }
    else if (held !== undefined) ${general}`;
}

/** An object keeps the last of two equal keys, and puts those that are indexes first. */
function keepsOrder({ fields, tag }: ObjectPlan): boolean {
  const names = fields().map(({ name }) => name);
  return new Set(names).size === names.length && ![...names, tag?.[0] ?? ''].some((name) => /^\d+$/.test(name));
}

/** Generates the writer of an object. It hands what it does not expect to `otherwise`. */
export function objectWriter(plan: ObjectPlan, writerOf: WriterOf, otherwise: JsonWriter): JsonWriter {
  if (!generatesCode() || !keepsOrder(plan)) return otherwise;
  const { type, tag } = plan;
  const source = new Source();
  const isOwn = type ? `value.constructor === ${source.ref(type)}` : 'false';
  const isRow = `value.toJSON === undefined && (value.constructor === Object || ${source.ref(rowTest(plan))}(value))`;
  const tagCode = tag && `if (!hasTag) { json += ${keyCode(tag[0])} + ${quote(quote(tag[1]))}; state = 1; }`;
  return source.build(
    'value, context, depth',
    `if (typeof value !== 'object' || value === null || depth > ${SHALLOW} || !(${isOwn} || ${isRow})) {
      return ${source.ref(otherwise)}(value, context);
    }
    let json = '', state = 0, hasTag = false, held, part;
    ${plan
      .fields()
      .map((field) => fieldCode(source, field, tag, writerOf))
      .join('\n')}
    ${tagCode ?? ''}
    return json + (state === 2 ? '"}' : state === 1 ? '}' : '{}');`,
  );
}
