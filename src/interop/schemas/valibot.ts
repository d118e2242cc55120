import { type Shape, type Side } from './outline.js';
import {
  type ReadInner,
  type SchemaReader,
  ABSENT,
  ANYTHING,
  DEFAULT,
  NULL,
  UNKNOWN,
  chosenShape,
  instanceShapes,
  intersection,
  listShape,
  literalShapes,
  mapShape,
  objectShape,
  pipedShapes,
  plainShapes,
  recordShape,
  setShape,
  unionShapes,
  withFormat,
  without,
} from './shapes.js';
import type { StandardSchema } from './standard-schema.js';

/** A schema or an action of Valibot's. Each type has only some of the members. */
export interface ValibotItem extends StandardSchema, Record<'wrapped' | 'item' | 'key' | 'value', StandardSchema> {
  readonly kind: string;
  readonly type: string;
  readonly pipe?: ValibotItem[];
  readonly entries: Record<string, StandardSchema>;
  readonly items: StandardSchema[];
  readonly rest?: StandardSchema;
  readonly options: StandardSchema[];
  readonly literal: unknown;
  readonly class: unknown;
  readonly default?: unknown;
  getter(value: unknown): unknown;
}

const KEEPS_SHAPE = /^(?:brand|flavor|readonly|normalize|trim.*|to_(?:lower|upper)_case|to_m.._value)$/;

/** Whether an action may give a value of another shape than it gets. */
export const changesShape = ({ kind, type }: ValibotItem): boolean =>
  kind === 'transformation' && !KEEPS_SHAPE.test(type);

function valibotShapes(item: ValibotItem, side: Side, read: ReadInner): readonly Shape[] {
  const { type, pipe } = item;
  if (pipe) {
    if (side === 'input') {
      const checks = pipe.some(changesShape) ? [] : pipe.map((step) => step.type);
      return withFormat(read(pipe[0]!)(), checks);
    }
    return pipe.slice(1).reduce((from, step) => {
      if (step.kind === 'schema') return pipedShapes(item, from, read(step)());
      return changesShape(step) ? pipedShapes(item, from, UNKNOWN()) : from;
    }, read(pipe[0]!)());
  }
  if (item.wrapped) {
    const nothing = [...(/null/.test(type) ? [NULL] : []), ...(type.endsWith('nullable') ? [] : [ABSENT])];
    const shapes = read(item.wrapped)();
    if (type.startsWith('non_')) return without(shapes, ...nothing.map(({ kind }) => kind));
    return [...shapes, ...nothing, ...(item.default === undefined || type === 'nullable' ? [] : [DEFAULT])];
  }
  const rest = item.rest ? read(item.rest) : type.startsWith('loose_') ? ANYTHING : undefined;
  if (type.includes('object')) return [objectShape(item.entries, read, rest)];
  if (type.includes('tuple')) return [listShape(rest, item.items.map(read))];
  switch (type) {
    case 'record':
      return [recordShape(read(item.key), read(item.value))];
    case 'map':
      return [mapShape(read(item.value))];
    case 'array':
      return [listShape(read(item.item))];
    case 'set':
      return [setShape(read(item.value))];
    case 'union':
    case 'variant':
      return unionShapes(item.options, read);
    case 'intersect':
      return item.options.map((option) => read(option)()).reduce(intersection, ANYTHING());
    case 'literal':
    case 'picklist':
    case 'enum':
      return literalShapes(item.options ?? [item.literal]);
    case 'blob':
    case 'instance':
      return instanceShapes(item.class ?? Blob);
    case 'lazy':
      return [chosenShape(item.getter, read)];
    default:
      return plainShapes(type);
  }
}

/** Reads a schema of Valibot's. */
export const readValibot: SchemaReader = (schema, side, read) => [
  ...valibotShapes(schema as ValibotItem, side, read),
  ...('fallback' in schema ? [DEFAULT] : []),
];
