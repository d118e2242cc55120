import { isPlainObject, readProperty } from '../../core/values.js';
import { type Outline, type Shape, type Side, hasKind, shapesAt } from './outline.js';
import {
  type ReadInner,
  type SchemaReader,
  ABSENT,
  ANYTHING,
  DEFAULT,
  NULL,
  UNKNOWN,
  chosenShape,
  listShape,
  literalShapes,
  objectShape,
  plainShapes,
  preprocessed,
} from './shapes.js';
import type { StandardSchema } from './standard-schema.js';

/** A schema of Yup's. A reference to another field has no `spec`. */
interface YupSchema extends StandardSchema {
  readonly type: string;
  readonly spec?: { optional: boolean; nullable: boolean; strip: boolean; default?: unknown; types?: StandardSchema[] };
  readonly fields: Record<string, YupSchema>;
  readonly innerType?: StandardSchema;
  readonly transforms: readonly unknown[];
  readonly conditions?: readonly unknown[];
  readonly _whitelist: ReadonlySet<unknown>;
  resolve(options: { value: unknown; parent?: unknown }): YupSchema;
}

function yupShapes(schema: YupSchema, side: Side, read: ReadInner): readonly Shape[] {
  const { type, fields, innerType, spec, _whitelist: allowed } = schema;
  if (type === 'array') return [listShape(innerType ? read(innerType) : ANYTHING)];
  if (type === 'tuple') return [listShape(undefined, spec!.types!.map(read))];
  if (type !== 'object') {
    if (allowed.size > 0 && type !== 'date') return literalShapes([...allowed]);
    if (type !== 'mixed') return plainShapes(type, type === 'date');
    return schema.transforms.length > 0 ? UNKNOWN() : ANYTHING();
  }
  if (side === 'input') return [objectShape(fields, read)];
  const kept = (members: [string, YupSchema][]): Shape =>
    objectShape(Object.fromEntries(members.filter(([, field]) => !field.spec?.strip)), read);
  const members = Object.entries(fields);
  if (!members.some(([, field]) => field.conditions?.length || field.type === 'lazy')) return [kept(members)];
  // `when` and `lazy` can give a field other members, or strip it.
  function resolve(parent: unknown): Outline {
    const value = (name: string): unknown => readProperty(Object(parent), name);
    const shape = kept(members.map(([name, field]) => [name, field.resolve({ value: value(name), parent })]));
    return () => [shape];
  }
  return [{ ...kept(members), resolve }];
}

/** Whether something is a schema of Yup's, or a reference to another field. */
export const isYup = (schema: object): boolean => '__isYupSchema__' in schema || '__isYupRef' in schema;

/** Reads a schema of Yup's. */
export const readYup: SchemaReader = (given, side, read) => {
  const schema = given as YupSchema;
  const { type, spec } = schema;
  if (!spec) return [...UNKNOWN(), ABSENT];
  if (type === 'lazy') return [chosenShape((value) => schema.resolve({ value }), read)];
  const own = yupShapes(schema, side, read);
  // Yup casts each of these types with a transform of its own.
  const isTransformed = schema.transforms.length > (/^(?:string|number|boolean|date)$/.test(type) ? 1 : 0);
  return [
    ...(isTransformed && side === 'input' ? preprocessed(own) : own),
    ...(spec.nullable ? [NULL] : []),
    ...(spec.optional ? [ABSENT] : []),
    ...(spec.default === undefined ? [] : [DEFAULT]),
  ];
};

/**
 * A copy of what was sent, less undeclared keys that every object inherits, such as `toString`. Yup takes the inherited
 * member for one of its fields, and throws.
 */
export function withoutInheritedKeys(sent: unknown, shapes: readonly Shape[]): unknown {
  if (hasKind(shapes, 'any')) return sent;
  const inside = (key: string | number, one: unknown): unknown => withoutInheritedKeys(one, shapesAt(shapes, key, one));
  if (Array.isArray(sent)) return sent.map((one, index) => inside(index, one));
  if (!isPlainObject(sent)) return sent;
  const isDeclared = (key: string): boolean =>
    shapes.some((shape) => shape.kind === 'object' && shape.members.has(key));
  const entries = Object.entries(sent).filter(([key]) => !(key in Object.prototype) || isDeclared(key));
  return Object.fromEntries(entries.map(([key, one]) => [key, inside(key, one)]));
}
