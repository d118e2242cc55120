import { type Step, isFieldStep, isModelField, valueAt } from '../paths/property-path.js';
import { type ResolvedType, elementType } from '../model/resolved-type.js';
import { type DeclaredTypes, NO_TYPES, Privacy, withType } from './privacy.js';
import { writtenClass } from './written-class.js';

/** Where paths start: a value, its type, or both. */
export interface PathRoot {
  readonly root?: unknown;
  readonly rootType?: ResolvedType | undefined;
}

/** The types that are declared for the end of a path, or `undefined` if any owner on the way hides it. */
export function visibleTypesAt(steps: readonly Step[], { root, rootType }: PathRoot): DeclaredTypes | undefined {
  let owner = root;
  let declared = withType(NO_TYPES, rootType);
  for (const step of steps) {
    if (isFieldStep(step)) {
      const privacy = new Privacy(typeof owner === 'object' && owner !== null ? owner : {}, declared);
      if (privacy.hides(step.property) || (isModelField(step) && writtenClass(step.owner).hides(step.property)))
        return undefined;
      declared = withType(privacy.typesAt(step.property), step.type);
    } else {
      declared = declared.map(elementType);
    }
    owner = valueAt(owner, step);
  }
  return declared;
}
