import type { ResolvedType } from '../model/resolved-type.js';
import { type Step, isFieldStep, isModelField, valueAt } from '../paths/property-path.js';
import { PLAIN } from './formats.js';
import { ANY } from './plan.js';
import { NOWHERE, type OutputPlace, Privacy, elementPlace, withType } from './privacy.js';
import { DEFAULT_CONTEXT, Writer } from './writer.js';
import { writtenClass } from './written-class.js';

/** Where paths start: a value, its type, or both. */
export interface PathRoot {
  readonly root?: unknown;
  readonly rootType?: ResolvedType | undefined;
}

/** What is declared for the end of a path, or `undefined` if any owner on the way hides it. */
export function visibleTypesAt(steps: readonly Step[], { root, rootType }: PathRoot): OutputPlace | undefined {
  let owner = root;
  let place = withType(NOWHERE, rootType);
  for (const step of steps) {
    if (isFieldStep(step)) {
      const privacy = new Privacy(typeof owner === 'object' && owner !== null ? owner : {}, place);
      if (privacy.hides(step.property) || (isModelField(step) && writtenClass(step.owner).hides(step.property)))
        return undefined;
      place = withType(privacy.placeAt(step.property), step.type);
    } else {
      place = elementPlace(place);
    }
    owner = valueAt(owner, step);
  }
  return place;
}

/** What `JSON.stringify` would write of a value in a place, less what is hidden there. Every `toJSON` in it is called. */
export const writeForStringify = (value: unknown, { types }: OutputPlace): unknown =>
  new Writer(PLAIN, DEFAULT_CONTEXT).write(value, ANY, { types, originals: [] }, '');
