import { isCoercedAbsence } from '../../compat/coerced-absence.js';
import { lazy } from '../../core/cache.js';
import { type MaybePromise, andThen, asMaybePromise } from '../../core/promises.js';
import { literal } from '../../messages/template.js';
import { BindingFailure } from '../../types/binding-failure.js';
import type { ConversionContext, TypeDefinition } from '../../types/definition.js';
import { isLarge, validateIfAsync, validateToFirstIssue } from './own-calls.js';
import { hasKind, shapesFor } from './outline.js';
import { outlineOf } from './read-outline.js';
import { type StandardResult, type StandardSchema, isStandardSchema } from './standard-schema.js';
import { isEmptyInput, noValue, textShapeOf } from './text-shape.js';
import { isYup, withoutInheritedKeys } from './yup.js';

function validated(schema: StandardSchema, sent: unknown, canWait = false): MaybePromise<StandardResult<unknown>> {
  const isObject = typeof sent === 'object' && sent !== null;
  const value =
    isObject && isYup(schema) ? withoutInheritedKeys(sent, shapesFor(outlineOf(schema, 'input'), sent)) : sent;
  return asMaybePromise(
    (canWait && validateIfAsync(schema, value)) ||
      (isLarge(sent) ? validateToFirstIssue(schema, value) : schema['~standard'].validate(value)),
  );
}

const convert = (schema: StandardSchema, sent: unknown, { limits, mode }: ConversionContext): unknown =>
  andThen(validated(schema, sent, mode !== undefined && mode !== 'sync'), (result) => {
    if (!result.issues) return result.value;
    const parts = result.issues.slice(0, limits.errors + 1).map((issue) => {
      const path = Array.from(issue.path ?? [], (segment) => (typeof segment === 'object' ? segment.key : segment));
      // Valibot's and ArkType's issues have the value as it was after the transforms.
      const { input, data } = issue as { input?: unknown; data?: unknown };
      const judged = input ?? data ?? path.reduce((at, key) => Object(at)[key], sent);
      return { path, failure: new BindingFailure('Schema', literal(issue.message), {}, undefined, judged) };
    });
    return new BindingFailure('Schema', '{Check}', {}, parts.length > 0 ? parts : undefined);
  });

/** A schema that coerces makes a value of `undefined` too, such as the string "undefined". That is no default. */
function isDefault(schema: StandardSchema, nothing: unknown, value: unknown): boolean {
  const shapes = outlineOf(schema, 'input')();
  const declared = shapes.filter(({ isPreprocessed }) => !isPreprocessed);
  if (nothing === null ? hasKind(declared, 'null') : hasKind(declared, 'absent', 'default')) return true;
  return !shapes.some(({ coerces }) => coerces) && !isCoercedAbsence(schema, value);
}

function defaultOf(schema: StandardSchema, sent: unknown): MaybePromise<{ readonly value: unknown } | undefined> {
  const shapes = outlineOf(schema, 'input')();
  const nothing = isEmptyInput(sent, shapes) ? noValue(shapes) : sent;
  return andThen(validated(schema, nothing), (result) => {
    if (result.issues) return undefined;
    if (result.value === undefined || result.value === null) return result;
    return isDefault(schema, nothing, result.value) ? result : undefined;
  });
}

/** Lets a Standard Schema, such as Zod's or Valibot's, convert and check a value. */
export const schemaDefinition = (schema: StandardSchema): TypeDefinition => ({
  name: 'Schema',
  identity: schema,
  takesBlank: true,
  takesAnyShape: true,
  reportsItself: true,
  textShape: lazy(() => textShapeOf(outlineOf(schema, 'input'))),
  convert: (sent, context) => convert(schema, sent, context),
  whenAbsent: (nothing) => defaultOf(schema, nothing),
});

/** Whether a schema does not show what it takes, as Zod 3's `instanceof` and Yup's `mixed` do not. */
export const showsNoShape = (schema: StandardSchema): boolean =>
  outlineOf(schema, 'input')().some(
    (shape) => shape.kind === 'any' || (shape.kind === 'unknown' && !shape.hidesMembers),
  );

/** The Standard Schema that a definition was made from, if any. */
export const schemaOf = (definition: TypeDefinition | undefined): StandardSchema | undefined =>
  isStandardSchema(definition?.identity) ? definition.identity : undefined;
