export type { Plain } from './plain-type.js';
export { type WriteOptions, toJson, toPlain } from './to-plain.js';
