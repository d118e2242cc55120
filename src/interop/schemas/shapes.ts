import { lazy } from '../../core/cache.js';
import { ignoreRejection, isThenable } from '../../core/promises.js';
import { type ObjectShape, type Outline, type PlainShape, type Shape, type Side, hasKind } from './outline.js';
import type { StandardSchema } from './standard-schema.js';

// The parts from which the reader of each library builds an outline.

/** Gives the outline of a schema inside the one that is being read. */
export type ReadInner = (inner: StandardSchema) => Outline;

/** Reads one library's schemas. What it does not know, as from a later version of the library, is `unknown`. */
export type SchemaReader = (schema: StandardSchema, side: Side, read: ReadInner) => readonly Shape[];

/** The outline of a value that is declared to be anything. */
export const ANYTHING: Outline = () => [{ kind: 'any' }];

/** The outline of a value about which nothing can be seen. */
export const UNKNOWN: Outline = () => [{ kind: 'unknown' }];

/** The value may be left out. */
export const ABSENT: Shape = { kind: 'absent' };

/** The schema fills in a value that is left out. */
export const DEFAULT: Shape = { kind: 'default' };

/** The value may be `null`. */
export const NULL: Shape = { kind: 'null' };

/** Some shapes, less those of some kinds. */
export const without = (shapes: readonly Shape[], ...kinds: Shape['kind'][]): Shape[] =>
  shapes.filter(({ kind }) => !kinds.includes(kind));

/** The shape of an array or, with `leading`, of a tuple. */
export const listShape = (rest: Outline | undefined, leading: Outline[] = []): Shape => ({
  kind: 'list',
  leading,
  rest,
});

/** The shape of a `Set`. */
export const setShape = (rest: Outline): Shape => ({ kind: 'list', leading: [], rest, isSet: true });

/** The shape of a `Map`. */
export const mapShape = (rest: Outline): Shape => ({ kind: 'object', members: new Map(), rest, isMap: true });

/** Marks shapes as those that follow a function of the user's. */
export const preprocessed = (shapes: readonly Shape[]): Shape[] =>
  shapes.map((shape) => ({ ...shape, isPreprocessed: true }));

/** The shapes of all branches of a union. */
export const unionShapes = (branches: readonly StandardSchema[], read: ReadInner): Shape[] =>
  branches.flatMap((branch) => read(branch)().map((shape) => ({ branch, ...shape })));

/** Whether some shapes stand for objects or lists, seen or not. */
const hidesMembers = (shapes: readonly Shape[]): boolean =>
  shapes.some((shape) => (shape.kind === 'unknown' ? shape.hidesMembers : 'rest' in shape));

/** What a pipe gives. If objects go in and its last step says nothing of what comes out, their members are unknown. */
export function pipedShapes(schema: StandardSchema, from: readonly Shape[], to: readonly Shape[]): readonly Shape[] {
  const isHidden = hasKind(to, 'unknown', 'any') && hidesMembers(from);
  return isHidden ? [{ kind: 'unknown', hidesMembers: true, schema, from }] : to;
}

/** The shapes that every library has one name for. */
export function plainShapes(type: string, coerces?: boolean): readonly Shape[] {
  if (/^(?:string|number|boolean|bigint|date|file|null)$/.test(type)) return [{ kind: type as 'string', coerces }];
  if (type === 'undefined' || type === 'void') return [ABSENT];
  if (type === 'never') return [];
  return type === 'any' || type === 'unknown' ? ANYTHING() : UNKNOWN();
}

const FORMATS = /^(?:email|ur[il]|[ug]uid|ulid|ip(?:v[46])?|(?:iso_)?(?:date|time|date[_-]?time|timestamp))$/;

/** Some shapes, with each string marked if one of the checks that a library names is for a format. */
export const withFormat = (shapes: readonly Shape[], checks: readonly unknown[]): readonly Shape[] =>
  checks.some((name) => FORMATS.test(String(name)))
    ? shapes.map((shape) => (shape.kind === 'string' ? { ...shape, hasFormat: true } : shape))
    : shapes;

/** A schema that a function chooses by the value. */
export const chosenShape = (choose: (value: unknown) => unknown, read: ReadInner): Shape => ({
  kind: 'unknown',
  resolve(value) {
    const chosen = choose(value);
    if (!isThenable(chosen)) return read(chosen as StandardSchema);
    ignoreRejection(chosen);
    return UNKNOWN;
  },
});

/** The shapes of a literal or an enum. */
export function literalShapes(values: readonly unknown[]): Shape[] {
  const kindOf = (value: unknown): string => (value === null ? 'null' : value === undefined ? 'absent' : typeof value);
  return [...new Set(values.map(kindOf))].map((kind) =>
    /^(?:object|symbol|function)$/.test(kind)
      ? { kind: 'unknown' }
      : ({ kind, values: values.filter((value) => kindOf(value) === kind) } as PlainShape),
  );
}

/** The shape of an object with named members. */
export const objectShape = <T>(
  members: Record<string, T>,
  read: (member: T) => Outline,
  rest?: Outline,
): ObjectShape => ({
  kind: 'object',
  members: new Map(Object.entries(members).map(([name, member]) => [name, read(member)])),
  rest,
});

/** The shape of a record. One whose keys are listed has those members and no others. */
export function recordShape(keys: Outline, value: Outline): Shape {
  const names = keys().map((shape) => (shape as PlainShape).values);
  if (!names.every(Boolean)) return { kind: 'object', members: new Map(), rest: value };
  const optional = lazy((): Shape[] => [...value(), { kind: 'absent' }]);
  return { kind: 'object', members: new Map(names.flat().map((name) => [String(name), optional])), rest: undefined };
}

/** The shapes of the instances of a class. */
export function instanceShapes(type: unknown): Shape[] {
  if (type === File || type === Blob) return [{ kind: 'file' }];
  if (type === Set) return [setShape(UNKNOWN)];
  if (type === Map) return [mapShape(UNKNOWN)];
  return [type === Date ? { kind: 'date' } : { kind: 'unknown', type }];
}

const bothOutlines = (a: Outline | undefined, b: Outline | undefined): Outline | undefined =>
  a && b && a !== b ? lazy(() => intersection(a(), b())) : (a ?? b);

function bothShapes(a: Shape, b: Shape): Shape[] {
  if (a.kind === 'any' || b.kind === 'any') return [a.kind === 'any' ? b : a];
  if (a.kind === 'unknown' || b.kind === 'unknown') return [{ kind: 'unknown', hidesMembers: hidesMembers([a, b]) }];
  if (a.kind === 'object' && b.kind === 'object') {
    const names = [...a.members.keys(), ...b.members.keys()];
    const members = new Map(names.map((name) => [name, bothOutlines(a.members.get(name), b.members.get(name))!]));
    return [{ kind: 'object', members, rest: bothOutlines(a.rest, b.rest) }];
  }
  if (a.kind === 'list' && b.kind === 'list')
    return [{ ...(b.leading.length > 0 ? b : a), rest: a.rest && b.rest && bothOutlines(a.rest, b.rest) }];
  return a.kind === b.kind ? ['values' in b ? b : a] : [];
}

/** The shapes of a value that has to fit two schemas. An object has the members of both. */
export const intersection = (a: readonly Shape[], b: readonly Shape[]): Shape[] =>
  a.flatMap((one) => b.flatMap((other) => bothShapes(one, other)));
