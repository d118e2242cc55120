import { warnOnce } from '../core/warnings.js';
import { placeOfShape } from '../interop/schemas/outline.js';
import { outlineOf } from '../interop/schemas/read-outline.js';
import { schemaOf } from '../interop/schemas/schema-type.js';
import type { StandardSchema } from '../interop/schemas/standard-schema.js';
import { underlyingType } from '../model/standard-schemas.js';
import { type ResolvedType, classesIn, definitionOf, leafType } from '../model/resolved-type.js';
import { writtenFields } from './written-class.js';

function warnOfUnseenShape(schema: StandardSchema, where: string): void {
  let path: string | undefined;
  try {
    path = placeOfShape(outlineOf(schema, 'output'), (shape) => shape.kind === 'unknown' && shape.hidesMembers);
  } catch (error) {
    // A lazy schema may refer to one that is declared after the mapping. It is read at the first response.
    if (error instanceof ReferenceError) return;
    throw error;
  }
  if (path === undefined) return;
  warnOnce(
    schema,
    `${where}: bindwell cannot see the members that the schema gives${path && ` at ${path}`}, as after a transform. ` +
      'A response there may be cut or refused. Use a schema with no transform, or a class.',
  );
}

/** Warns of each schema in a mapping's `returns` that does not show which members a response may have. */
export function warnOfUnseenShapes(returns: ResolvedType, where: string): void {
  const check = (type: ResolvedType | undefined, name: string): void => {
    const schema = type && schemaOf(definitionOf(leafType(type)));
    if (schema) warnOfUnseenShape(schema, `${where}, ${name}`);
  };
  const root = underlyingType(returns);
  check(root, 'returns');
  const classes = new Set(classesIn(root));
  for (const owner of classes) {
    for (const { type, property } of writtenFields(owner)) {
      check(type, `${owner.name}.${property}`);
      for (const nested of classesIn(type)) classes.add(nested);
    }
  }
}
