import { DeclarationError } from '../../core/declaration-error.js';
import { andThen } from '../../core/promises.js';
import {
  type Members,
  hasMembers,
  isDate,
  isIterable,
  isPlainObject,
  readProperty,
  setOwn,
} from '../../core/values.js';
import {
  type ObjectShape,
  type Shape,
  contradicts,
  hasKind,
  objectShapesFor,
  outlineAt,
  shapesAt,
  shapesFor,
} from '../../interop/schemas/outline.js';
import { outlineOf } from '../../interop/schemas/read-outline.js';
import { schemaOf } from '../../interop/schemas/schema-type.js';
import { scalarIn } from '../../interop/schemas/text-shape.js';
import { dataOf } from '../../model/stored-value.js';
import { BindingFailure } from '../../types/binding-failure.js';
import type { TypeDefinition } from '../../types/definition.js';
import type { BindingContext } from '../binding-context.js';
import { isEqualData } from '../sent-values.js';

// A schema checks an object as a whole. So it is given the stored members with the sent ones laid over them, and
// afterwards the members that were not sent are put back as they were: no default fills them, and no transform runs twice.

/** What a schema takes and gives at one place. */
interface Sides {
  readonly input: readonly Shape[];
  readonly output: readonly Shape[];
}

interface Update {
  /** What the schema is to check. */
  readonly value: unknown;
  /** Corrects what the schema gave for it. */
  restore(result: unknown): unknown;
}

const replacing = (value: unknown): Update => ({ value, restore: (result) => result });

/** The output is that of a transform, or is not known at all. */
const isUnseen = (output: readonly Shape[]): boolean => output.length === 0 || hasKind(output, 'unknown');

const sidesAt = ({ input, output }: Sides, key: string | number, value: unknown): Sides => ({
  input: shapesAt(input, key, value),
  output: isUnseen(output) ? [] : shapesAt(output, key, value),
});

/** The branch of a union that a stored object is in, unless the request moves it to another. */
function storedBranch(objects: readonly ObjectShape[], sent: Members, stored: Members): ObjectShape | undefined {
  if (objects.length === 1) return objects[0];
  const isElsewhere = (name: string): boolean => objects.some(({ members }) => members.has(name));
  return objects.find(
    ({ members }) =>
      Object.keys(sent).every((name) => members.has(name) || !isElsewhere(name)) &&
      [...members].every(([name, member]) => {
        const held = readProperty(stored, name);
        if (contradicts(member, held) || contradicts(member, readProperty(sent, name))) return false;
        return held !== undefined || hasKind(member(), 'absent', 'default');
      }),
  );
}

/** A stored value in the form that the schema takes. A database has nulls for what is absent, and JSON has no dates. */
function asInput(held: unknown, shapes: readonly Shape[], levels: number): unknown {
  if (held === undefined || levels === 0 || shapes.length === 0 || hasKind(shapes, 'any', 'unknown')) return held;
  if (held === null) return hasKind(shapes, 'null') ? null : undefined;
  if (Array.isArray(held))
    return Array.from(held, (one, index) => asInput(one, shapesAt(shapes, index, one), levels - 1));
  if (isPlainObject(held) || (hasMembers(held) && !isIterable(held) && hasKind(shapes, 'object'))) {
    const data = dataOf(held, undefined);
    const objects = objectShapesFor(shapes, data);
    const members = Object.entries(data)
      .filter(([name]) => objects.length === 0 || objects.some((shape) => outlineAt(shape, name)))
      .map(([name, one]) => [name, asInput(one, shapesAt(objects, name, one), levels - 1)] as const)
      .filter(([, one]) => one !== undefined);
    return Object.fromEntries(members);
  }
  if (hasKind(shapes, isDate(held) ? 'date' : (typeof held as 'string'))) return held;
  if (hasKind(shapes, 'date')) return typeof held === 'string' ? new Date(held) : held;
  if (!hasKind(shapes, 'string')) return held;
  return typeof held === 'object' ? ((held as Partial<Date>).toJSON?.() ?? held) : String(held);
}

/** A stored object may contain itself, so below this many levels it goes to the schema as it is. */
const STORED_LEVELS = 8;

/** A whole stored value in the form that a schema takes. */
export const storedAsInput = (definition: TypeDefinition, held: unknown): unknown =>
  asInput(held, shapesFor(outlineOf(schemaOf(definition)!, 'input'), held), STORED_LEVELS);

const cannotKeep = (name: string): Error =>
  new DeclarationError(
    `The member "${name}" was not sent, and bindwell cannot see how to leave it as it is, since the schema transforms the ` +
      'whole object or shows no structure. Transform the members one by one, or declare the object as a class.',
  );

function objectUpdate(sides: Sides, sent: Members, given: unknown, context: BindingContext): Update {
  const objects = sides.input.filter((shape) => shape.kind === 'object');
  if (objects.length === 0 && !hasKind(sides.input, 'unknown')) return replacing(sent);
  const branch = hasMembers(given) ? storedBranch(objects, sent, given) : undefined;
  // As for a class, a record is replaced, and so is an object that changes its branch.
  const isKept = hasMembers(given) && (branch ? branch.members.size > 0 : objects.length === 0);
  if (!isKept && !context.settings.partial) return replacing(sent);
  const stored = isKept ? given : {};
  const data = dataOf(stored, undefined);
  // An ORM's reference shows its members only in its `toJSON`.
  const heldAs = (name: string): unknown => readProperty(name in stored ? stored : data, name);
  const input = branch ? [branch] : objects.length > 0 ? objectShapesFor(objects, sent) : [];
  const isInputSeen = input.length > 0 && !input.some(({ isPreprocessed }) => isPreprocessed);
  const isSeen = isInputSeen && !isUnseen(sides.output);
  const isUnsent = (name: string): boolean => !Object.hasOwn(sent, name);
  const declared = input.flatMap(({ members }) => [...members.keys()]);
  const unsent = (input.length > 0 ? declared : Object.keys(stored)).filter(isUnsent);
  const inside = (name: string, value: unknown): Sides =>
    sidesAt({ input, output: isSeen ? sides.output : [] }, name, value);

  const value: Members = {};
  for (const name of unsent) {
    const held = heldAs(name);
    const laid = asInput(held, shapesAt(input, name, held), STORED_LEVELS);
    if (laid !== undefined) setOwn(value, name, laid);
  }
  const updates = Object.entries(sent).map(([name, one]) => {
    const at = inside(name, one);
    // A form's text was read before the stored object had chosen the branch.
    const isUnread = context.input.isForm && objects.length > 1 && typeof one === 'string';
    const update = updateOf(at, isUnread ? (scalarIn(one, at.input) ?? one) : one, heldAs(name), context);
    setOwn(value, name, update.value);
    return [name, update] as const;
  });

  /** Nothing can be put back into what a transform has made, so the transform must have left the members alone. */
  function verified(result: unknown): unknown {
    const made = (name: string): unknown => readProperty(Object(result), name);
    const watched = isInputSeen
      ? unsent
      : [...unsent, ...Object.keys(hasMembers(result) ? result : {}).filter(isUnsent)];
    const changed =
      watched.find((name) => !isEqualData(made(name), readProperty(stored, name), Infinity)) ??
      unsent.find((name) => !Object.hasOwn(value, name) && hasKind(shapesAt(input, name, undefined), 'default')) ??
      (unsent.length > 0
        ? Object.keys(stored).find((name) => isUnsent(name) && made(name) === undefined && stored[name] !== undefined)
        : undefined);
    if (changed !== undefined) throw cannotKeep(changed);
    for (const [name, update] of updates) update.restore(made(name));
    return result;
  }

  function restored(result: unknown): unknown {
    if (!isPlainObject(result)) return result;
    const whole: Members = { ...data, ...result };
    for (const name of unsent) {
      const held = heldAs(name);
      if (held === undefined) delete whole[name];
      else setOwn(whole, name, held);
    }
    for (const [name, update] of updates) {
      if (Object.hasOwn(result, name)) setOwn(whole, name, update.restore(result[name]));
      else if (declared.includes(name)) delete whole[name];
    }
    return whole;
  }
  return { value, restore: isSeen ? restored : verified };
}

/** Takes out of `result` the defaults that the schema has filled into a value that replaces nothing. */
function withoutDefaults(sides: Sides, sent: unknown, result: unknown, context: BindingContext): unknown {
  if (isPlainObject(sent)) return objectUpdate(sides, sent, undefined, context).restore(result);
  const isSeen = !isUnseen(sides.output) && !sides.input.some(({ isPreprocessed }) => isPreprocessed);
  if (!isSeen || !Array.isArray(sent) || !Array.isArray(result) || result.length !== sent.length) return result;
  return result.map((one, index) => withoutDefaults(sidesAt(sides, index, sent[index]), sent[index], one, context));
}

function updateOf(sides: Sides, sent: unknown, stored: unknown, context: BindingContext): Update {
  if (isPlainObject(sent) && stored !== undefined) return objectUpdate(sides, sent, stored, context);
  if (!context.settings.partial) return replacing(sent);
  // Nothing is prepared for the inside of a new value, whose size the client chooses.
  return { value: sent, restore: (result) => withoutDefaults(sides, sent, result, context) };
}

/**
 * Converts a value with a Standard Schema, and gives the result, a `BindingFailure`, or a promise of either. An object
 * keeps the members of `stored` that were not sent, and under `partial` gets no defaults. `stored` is never changed.
 */
export function convertBySchema(
  definition: TypeDefinition,
  sent: unknown,
  context: BindingContext,
  stored?: unknown,
): unknown {
  const schema = schemaOf(definition)!;
  const isPartial = context.settings.partial;
  const sides = (): Sides => ({
    input: shapesFor(outlineOf(schema, 'input'), sent),
    output: shapesFor(outlineOf(schema, 'output'), sent),
  });
  const update = isPartial || stored !== undefined ? updateOf(sides(), sent, stored, context) : undefined;
  const merged = update ? update.value : sent;
  const value = definition.textShape!().complete(merged, context, context.input.isForm);
  if (value === undefined)
    return isPartial ? undefined : andThen(definition.whenAbsent!(undefined), (absent) => absent?.value);
  const outcome = definition.convert(value, context);
  return update ? andThen(outcome, (made) => (made instanceof BindingFailure ? made : update.restore(made))) : outcome;
}
