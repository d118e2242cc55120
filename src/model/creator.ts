import { DeclarationError } from '../core/declaration-error.js';
import { ignoreRejection } from '../core/promises.js';
import { readProperty } from '../core/values.js';
import { warnOnce } from '../core/warnings.js';
import type { Create, CreatorDeclaration } from '../declarations/creator.js';
import { classLayers, declaredFields, lastLevelOf } from '../declarations/layers.js';
import { lastOnClass, lineage } from '../declarations/store.js';
import type { Class } from '../types/type.js';

/** An ancestor's function cannot know the fields that a subclass adds. */
function refuseNewFields(type: Class): void {
  const level = lastLevelOf(classLayers(type), 'creator');
  const [added] = [...declaredFields(type)].find(([, [first]]) => first!.level > level) ?? [];
  if (added === undefined) return;
  throw new DeclarationError(
    `${type.name} inherits the Creator of ${lineage(type)[level]!.name}, which does not know the field ${added}. Give ${type.name} a Creator of its own.`,
  );
}

/** Calls `new Class(fields)`. The compiler accepts a constructor with no parameter there, which loses what was sent. */
function constructing(type: Class): Create {
  return (fields) => {
    const made: object = Reflect.construct(type, [fields]);
    for (const property in fields)
      if (fields[property] === undefined || readProperty(made, property) !== undefined) return made;
    if (Object.keys(fields).length > 0) {
      warnOnce(
        type,
        `new ${type.name}(fields) kept none of the fields. Let the constructor assign them, or say how the class is made: @Creator((fields) => new ${type.name}(…)).`,
      );
    }
    return made;
  };
}

/**
 * The function that makes an instance of a class from its bound fields, if the class has `Creator`. Ask for it when a
 * binding is planned, since it throws for a class that cannot be bound. The function throws a `DeclarationError` for a
 * mistake in the program, and anything else that it throws is the user's creator refusing the fields.
 */
export function creatorOf(type: Class): Create | undefined {
  const declared = lastOnClass<CreatorDeclaration>(type, 'creator');
  if (!declared) return undefined;
  const { create } = declared;
  if (!create) return constructing(type);
  refuseNewFields(type);
  return (fields) => {
    const made: unknown = create(fields);
    // Rules are found by the class, so any other object would pass unchecked.
    if (made instanceof type) return made;
    if (made instanceof Promise) ignoreRejection(made);
    throw new DeclarationError(
      `The Creator of ${type.name} must return an instance of ${type.name}, and not be async.`,
    );
  };
}
