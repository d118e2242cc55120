import type { Draft } from './draft.js';

/** The key under which a view gives its draft. */
export const DRAFT = Symbol('draft');

/** The draft that a value is the view of, if it is one. */
export const draftOf = (value: unknown): Draft | undefined =>
  typeof value === 'object' && value !== null && DRAFT in value ? (value[DRAFT] as Draft) : undefined;
