import { lazy } from '../../core/lazy.js';
import { ignoreRejection, isThenable } from '../../core/promises.js';
import { type OfferedSchema, SHAPES, jsonSchemaShapes, offeredJsonSchema } from './offered-json-schema.js';
import {
  ANYTHING,
  type Outline,
  type Shape,
  type Side,
  UNKNOWN,
  hasKind,
  hidesMembers,
  instanceShapes,
  intersection,
  literalShapes,
  objectShape,
  recordShape,
} from './outline.js';
import type { StandardSchema } from './standard-schema.js';

// Zod, Valibot and Yup are read by their structure, which tells more than JSON Schema can: sets, maps, transforms.
// Whatever a reader does not know, as from a later version, is `unknown`.

type Schema = StandardSchema;
type Reader = (schema: Schema, side: Side, read: (inner: Schema) => Outline) => readonly Shape[];

const [ABSENT, DEFAULT, NULL]: [Shape, Shape, Shape] = [{ kind: 'absent' }, { kind: 'default' }, { kind: 'null' }];

const without = (shapes: readonly Shape[], ...kinds: Shape['kind'][]): Shape[] =>
  shapes.filter(({ kind }) => !kinds.includes(kind));

const listShape = (rest: Outline | undefined, leading: Outline[] = []): Shape => ({ kind: 'list', leading, rest });
const setShape = (rest: Outline): Shape => ({ kind: 'list', leading: [], rest, isSet: true });
const mapShape = (rest: Outline): Shape => ({ kind: 'object', members: new Map(), rest, isMap: true });
const preprocessed = (shapes: readonly Shape[]): Shape[] => shapes.map((shape) => ({ ...shape, isPreprocessed: true }));

const unionShapes = (branches: readonly Schema[], read: (inner: Schema) => Outline): Shape[] =>
  branches.flatMap((branch) => read(branch)().map((shape) => ({ branch, ...shape })));

/** What a schema gives that passes a value `from` one step `to` another. Objects do not become anything on the way. */
function pipedShapes(schema: Schema, from: readonly Shape[], to: readonly Shape[]): readonly Shape[] {
  const isHidden = hasKind(to, 'unknown', 'any') && hidesMembers(from);
  return isHidden ? [{ kind: 'unknown', hidesMembers: true, schema }] : to;
}

/** The shapes that every library has one name for. */
function plainShapes(type: string, coerces?: boolean): readonly Shape[] {
  if (/^(?:string|number|boolean|bigint|date|file|null)$/.test(type)) return [{ kind: type as 'string', coerces }];
  if (type === 'undefined' || type === 'void') return [ABSENT];
  if (type === 'never') return [];
  return type === 'any' || type === 'unknown' ? ANYTHING() : UNKNOWN();
}

/** A schema that a function chooses by the value. */
const chosenShape = (choose: (value: unknown) => unknown, read: (inner: Schema) => Outline): Shape => ({
  kind: 'unknown',
  resolve(value) {
    const chosen = choose(value);
    if (!isThenable(chosen)) return read(chosen as Schema);
    ignoreRejection(chosen);
    return UNKNOWN;
  },
});

/** A TypeScript enum of numbers also maps each number to its name. */
const enumValues = (entries: Record<string, string | number>): unknown[] =>
  Object.values(entries).filter((value) => typeof entries[value] !== 'number' || typeof value === 'number');

type ZodPart = 'innerType' | 'element' | 'keyType' | 'valueType' | 'left' | 'right' | 'in' | 'out' | 'schema';

/** The definition of a schema of Zod 4 or Zod 3. Each type has only some of the members. */
interface ZodDefinition extends Record<ZodPart, Schema> {
  readonly typeName?: string;
  readonly type: string & Schema;
  readonly coerce?: boolean;
  readonly shape: Record<string, Schema> | (() => Record<string, Schema>);
  readonly catchall?: Schema;
  readonly unknownKeys?: string;
  readonly items: Schema[];
  readonly rest?: Schema;
  readonly options: Schema[];
  readonly entries?: Record<string, string | number>;
  readonly values?: unknown[] & Record<string, string | number>;
  readonly value: unknown;
  readonly effect: { readonly type: string };
  getter(): Schema;
}

type ZodSchema = { _zod?: { def: ZodDefinition; bag: { Class?: unknown } }; _def?: ZodDefinition };

const readZod: Reader = (schema, side, read) => {
  const { _zod: zod, _def: def = zod!.def } = schema as ZodSchema;
  const type = def.typeName?.slice('Zod'.length).toLowerCase() ?? def.type;
  const of = (inner: Schema): readonly Shape[] => read(inner)();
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

/** A schema or an action of Valibot's. Each type has only some of the members. */
interface ValibotItem extends Schema, Record<'wrapped' | 'item' | 'key' | 'value', Schema> {
  readonly kind: string;
  readonly type: string;
  readonly pipe?: ValibotItem[];
  readonly entries: Record<string, Schema>;
  readonly items: Schema[];
  readonly rest?: Schema;
  readonly options: Schema[];
  readonly literal: unknown;
  readonly class: unknown;
  readonly default?: unknown;
  getter(value: unknown): unknown;
}

const KEEPS_SHAPE = /^(?:brand|flavor|readonly|normalize|trim.*|to_(?:lower|upper)_case|to_m.._value)$/;

const changesShape = ({ kind, type }: ValibotItem): boolean => kind === 'transformation' && !KEEPS_SHAPE.test(type);

function valibotShapes(item: ValibotItem, side: Side, read: (inner: Schema) => Outline): readonly Shape[] {
  const { type, pipe } = item;
  if (pipe) {
    const steps = side === 'input' ? [] : pipe.slice(1);
    return steps.reduce((from, step) => {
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

const readValibot: Reader = (schema, side, read) => [
  ...valibotShapes(schema as ValibotItem, side, read),
  ...('fallback' in schema ? [DEFAULT] : []),
];

/** A schema of Yup's. A reference to another field has no `spec`. */
interface YupSchema extends Schema {
  readonly type: string;
  readonly spec?: { optional: boolean; nullable: boolean; strip: boolean; default?: unknown; types?: Schema[] };
  readonly fields: Record<string, YupSchema>;
  readonly innerType?: Schema;
  readonly transforms: readonly unknown[];
  readonly conditions?: readonly unknown[];
  readonly _whitelist: ReadonlySet<unknown>;
  resolve(options: { value: unknown }): Schema;
}

function yupShapes(schema: YupSchema, side: Side, read: (inner: Schema) => Outline): readonly Shape[] {
  const { type, fields, innerType, spec, _whitelist: allowed } = schema;
  if (type === 'array') return [listShape(innerType ? read(innerType) : ANYTHING)];
  if (type === 'tuple') return [listShape(undefined, spec!.types!.map(read))];
  if (type !== 'object') {
    if (allowed.size > 0 && type !== 'date') return literalShapes([...allowed]);
    return type === 'mixed' ? ANYTHING() : plainShapes(type, type === 'date');
  }
  if (side === 'input') return [objectShape(fields, read)];
  // `when` can give a field other members, or strip it.
  if (Object.values(fields).some(({ conditions }) => conditions?.length)) return [{ kind: 'unknown', schema }];
  return [objectShape(Object.fromEntries(Object.entries(fields).filter(([, field]) => !field.spec?.strip)), read)];
}

const readYup: Reader = (given, side, read) => {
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

type ArkTypeGap = { code: string; base: OfferedSchema; proto?: unknown; domain?: string };
type ValibotGap = Record<'valibotSchema' | 'valibotAction', ValibotItem> & {
  jsonSchema: OfferedSchema;
  errors?: unknown;
};

/**
 * The options under which ArkType and Valibot's converter mark a part that JSON Schema cannot express, where they would
 * throw for the whole schema.
 */
export const gapOptions = (side: Side): object => ({
  fallback({ code, base, proto = Date, domain }: ArkTypeGap): OfferedSchema {
    if (code === 'date' || code === 'proto') return { ...base, [SHAPES]: instanceShapes(proto) };
    return code === 'domain' || code === 'unit' ? { ...base, [SHAPES]: plainShapes(domain ?? code) } : base;
  },
  errorMode: 'ignore',
  overrideSchema: ({ errors, jsonSchema, valibotSchema }: ValibotGap) =>
    errors && { ...jsonSchema, [SHAPES]: outlineOf(valibotSchema, side)() },
  overrideAction({ jsonSchema: { type }, valibotAction }: ValibotGap): OfferedSchema | undefined {
    if (side === 'input' || !changesShape(valibotAction)) return undefined;
    return { [SHAPES]: [{ kind: 'unknown', hidesMembers: type === 'object' || type === 'array' }] };
  },
});

const readOther: Reader = (schema, side) => {
  // A model reads text by itself, with the formats and locales of its fields.
  const offered = schema['~standard'].vendor === 'bindwell' ? undefined : offeredJsonSchema(schema, side, gapOptions);
  return offered ? jsonSchemaShapes(offered) : [{ kind: 'unknown', hidesMembers: true, schema }];
};

function readerOf(schema: Schema): Reader {
  const vendor = schema['~standard']?.vendor;
  if (vendor === 'zod' && ('_zod' in schema || '_def' in schema)) return readZod;
  if (vendor === 'valibot' && 'kind' in schema) return readValibot;
  return '__isYupSchema__' in schema || '__isYupRef' in schema ? readYup : readOther;
}

const outlines = { input: new WeakMap<Schema, Outline>(), output: new WeakMap<Schema, Outline>() };

/** The outline of what another library's schema takes or gives. Each part is read once, when it is first needed. */
export function outlineOf(schema: StandardSchema, side: Side): Outline {
  let outline = outlines[side].get(schema);
  if (!outline) {
    outline = lazy(() => readerOf(schema)(schema, side, (inner) => outlineOf(inner, side)));
    outlines[side].set(schema, outline);
  }
  return outline;
}
