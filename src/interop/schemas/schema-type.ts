import { lazy } from '../../core/lazy.js';
import { type MaybePromise, andThen, asMaybePromise } from '../../core/promises.js';
import { BindingFailure } from '../../types/binding-failure.js';
import type { ConversionContext, TypeDefinition } from '../../types/definition.js';
import { outlineOf } from './schema-outline.js';
import type { StandardResult, StandardSchema } from './standard-schema.js';
import { TextShape } from './text-shape.js';

type Result = StandardResult<unknown>;

/** A message is a template, so its braces are escaped. */
const issueFailure = (message: string): BindingFailure =>
  new BindingFailure('Schema', message.replace(/[{}$\\]/g, '\\$&'));

function outcomeOf(result: Result, { limits }: ConversionContext): unknown {
  if (!result.issues) return result.value;
  const parts = result.issues.slice(0, limits.errors + 1).map(({ message, path = [] }) => ({
    path: Array.from(path, (segment) => (typeof segment === 'object' ? segment.key : segment)),
    failure: issueFailure(message),
  }));
  return new BindingFailure('Schema', '{Check}', {}, parts.length > 0 ? parts : undefined);
}

const validated = (schema: StandardSchema, sent: unknown): MaybePromise<Result> =>
  asMaybePromise(schema['~standard'].validate(sent));

/** A schema that coerces makes a value of `undefined` too, such as the text "undefined". That is no default. */
function isRealDefault(schema: StandardSchema, value: unknown): boolean {
  const { _zod: zod } = schema as { _zod?: { optin?: string; def: { type: string } } };
  if (zod && zod.optin === undefined) return false;
  // A pipe that preprocesses takes `undefined` whether or not it has a default.
  if (zod && zod.def.type !== 'pipe') return true;
  return !Number.isNaN(value) && !(typeof value === 'string' && /^(?:undefined|null)$/i.test(value));
}

function defaultOf(schema: StandardSchema, nothing: unknown): MaybePromise<{ readonly value: unknown } | undefined> {
  return andThen(validated(schema, nothing), (result) => {
    if (result.issues) return undefined;
    if (result.value === undefined || result.value === null) return result;
    return isRealDefault(schema, result.value) ? result : undefined;
  });
}

/** Lets a Standard Schema, such as Zod's or Valibot's, convert and check a value. */
export const schemaDefinition = (schema: StandardSchema): TypeDefinition => ({
  name: 'Schema',
  identity: schema,
  takesBlank: true,
  takesAnyShape: true,
  reportsItself: true,
  textShape: lazy(() => new TextShape(outlineOf(schema, 'text'))),
  jsonSchemaAt({ isOutput }) {
    const outline = outlineOf(schema, isOutput ? 'output' : 'input');
    return Object.keys(outline).length > 0
      ? outline
      : { title: `A value that a ${schema['~standard'].vendor} schema checks` };
  },
  convert: (sent, context) => andThen(validated(schema, sent), (result) => outcomeOf(result, context)),
  whenAbsent: (nothing) => defaultOf(schema, nothing),
});
