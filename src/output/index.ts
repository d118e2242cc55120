export { toPlain } from './to-plain.js';
