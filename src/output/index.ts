export { toJson, toPlain } from './to-plain.js';
