import { declaredFields } from '../declarations/layers.js';
import { IntersectionType, OmitType, PartialType, PickType } from '../declarations/mapped/mapped-types.js';
import { lineage } from '../declarations/store.js';
import type { Class } from '../types/type.js';
import type { Cursor, Registry } from './cursor.js';

/** An intersection has the ancestors of all its sources, so a short definition could otherwise ask for millions. */
const MAX_ANCESTORS = 256;

function selectedFields(at: Cursor, source: Class): never[] {
  const known = declaredFields(source);
  if (at.isAbsent) at.fail('is required.');
  const names = at
    .items()
    .map((item) => (known.has(item.text()) ? item.text() : item.fail(`there is no field "${item.value}".`)));
  return names as never[];
}

function readIntersection(at: Cursor, model: Registry<Class>): Class {
  const sources = at.items().map((item) => readBase(item, model));
  if (sources.length < 2) at.fail('needs two models or more.');
  if (sources.flatMap(lineage).length > MAX_ANCESTORS) at.fail('joins too many models.');
  return IntersectionType(...(sources as [Class, Class]));
}

/** The class that a model extends. */
export function readBase(at: Cursor, model: Registry<Class>): Class {
  if (typeof at.value !== 'object') return model(at);
  const mapping = ['pick', 'omit', 'partial', 'intersection'].find((key) => !at.at(key).isAbsent);
  if (!mapping) at.fail('must be a name, or have pick, omit, partial or intersection.');
  const selects = mapping === 'pick' || mapping === 'omit';
  at.object(selects ? [mapping, 'fields', 'classRules'] : [mapping]);
  if (mapping === 'intersection') return readIntersection(at.at(mapping), model);
  const source = readBase(at.at(mapping), model);
  if (lineage(source).length > MAX_ANCESTORS) at.fail('makes too long a chain.');
  if (!selects) return PartialType(source);
  const fields = selectedFields(at.at('fields'), source);
  const classRules = at.at('classRules');
  const options = { classRules: (classRules.value ?? undefined) as 'keep' };
  return classRules.attempt(() => (mapping === 'pick' ? PickType : OmitType)(source, fields, options));
}
