import { type Shape, hasKind } from './outline.js';
import {
  type SchemaReader,
  ABSENT,
  ANYTHING,
  DEFAULT,
  NULL,
  UNKNOWN,
  instanceShapes,
  intersection,
  listShape,
  literalShapes,
  mapShape,
  objectShape,
  pipedShapes,
  plainShapes,
  preprocessed,
  recordShape,
  setShape,
  unionShapes,
  withFormat,
  without,
} from './shapes.js';
import type { StandardSchema } from './standard-schema.js';

/** A TypeScript enum of numbers also maps each number to its name. */
const enumValues = (entries: Record<string, string | number>): unknown[] =>
  Object.values(entries).filter((value) => typeof entries[value] !== 'number' || typeof value === 'number');

type InnerKey = 'innerType' | 'element' | 'keyType' | 'valueType' | 'left' | 'right' | 'in' | 'out' | 'schema';

/** The definition of a schema of Zod 4 or Zod 3. Each type has only some of the members. */
interface ZodDefinition extends Record<InnerKey, StandardSchema> {
  readonly typeName?: string;
  readonly type: string & StandardSchema;
  readonly coerce?: boolean;
  readonly format?: string;
  readonly checks?: { kind?: string; _zod?: { def: ZodDefinition } }[];
  readonly shape: Record<string, StandardSchema> | (() => Record<string, StandardSchema>);
  readonly catchall?: StandardSchema;
  readonly unknownKeys?: string;
  readonly items: StandardSchema[];
  readonly rest?: StandardSchema;
  readonly options: StandardSchema[];
  readonly entries?: Record<string, string | number>;
  readonly values?: unknown[] & Record<string, string | number>;
  readonly value: unknown;
  readonly effect: { readonly type: string };
  getter(): StandardSchema;
}

type ZodSchema = { _zod?: { def: ZodDefinition; bag: { Class?: unknown } }; _def?: ZodDefinition };

/** Reads a schema of Zod 3, Zod 4 or Zod Mini. */
export const readZod: SchemaReader = (schema, side, read) => {
  const { _zod: zod, _def: def = zod!.def } = schema as ZodSchema;
  const type = def.typeName?.slice('Zod'.length).toLowerCase() ?? def.type;
  const of = (inner: StandardSchema): readonly Shape[] => read(inner)();
  switch (type) {
    case 'object': {
      const others = def.catchall && read(def.catchall);
      const rest = others?.().length ? others : def.unknownKeys === 'passthrough' ? ANYTHING : undefined;
      return [objectShape(typeof def.shape === 'function' ? def.shape() : def.shape, read, rest)];
    }
    case 'record':
      return [recordShape(read(def.keyType), read(def.valueType))];
    case 'map':
      return [mapShape(read(def.valueType))];
    case 'array':
      return [listShape(read(def.element ?? def.type))];
    case 'set':
      return [setShape(read(def.valueType))];
    case 'tuple':
      return [listShape(def.rest ? read(def.rest) : undefined, def.items.map(read))];
    case 'union':
    case 'discriminatedunion':
      return unionShapes(def.options, read);
    case 'intersection':
      return intersection(of(def.left), of(def.right));
    case 'literal':
      return literalShapes(def.values ?? [def.value]);
    case 'enum':
    case 'nativeenum':
      return literalShapes(Array.isArray(def.values) ? def.values : enumValues(def.entries ?? def.values!));
    case 'string': {
      const checks = def.checks?.map((check) => check.kind ?? check._zod?.def.format) ?? [];
      return withFormat(plainShapes(type, def.coerce), [def.format, ...checks]);
    }
    case 'promise':
      return side === 'output' ? of(def.innerType ?? def.type) : UNKNOWN();
    case 'template_literal':
      return plainShapes('string');
    case 'optional':
      return [...of(def.innerType), ABSENT];
    case 'nullable':
      return [...of(def.innerType), NULL];
    case 'default':
    case 'prefault':
    case 'catch':
      return [...of(def.innerType), DEFAULT];
    case 'nonoptional':
      return without(of(def.innerType), 'absent');
    case 'readonly':
    case 'branded':
      return of(def.innerType ?? def.type);
    case 'lazy':
      return of(def.getter());
    case 'custom':
      return instanceShapes(zod!.bag.Class);
    case 'pipe':
    case 'pipeline':
      if (side === 'output') return pipedShapes(schema, of(def.in), of(def.out));
      if ((def.in as ZodSchema)._zod?.def.type === 'transform') return preprocessed(of(def.out));
      return zod && hasKind(of(def.in), 'any') ? [{ kind: 'any', coerces: true }] : of(def.in);
    case 'effects':
      if (def.effect.type === 'preprocess') return side === 'input' ? preprocessed(of(def.schema)) : of(def.schema);
      if (def.effect.type === 'transform' && side === 'output') return pipedShapes(schema, of(def.schema), UNKNOWN());
      // Zod 3 makes `custom` and `instanceof` by refining `any`.
      return def.effect.type === 'refinement' && hasKind(of(def.schema), 'any') ? UNKNOWN() : of(def.schema);
    default:
      return plainShapes(type, def.coerce);
  }
};
