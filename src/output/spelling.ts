export { isList } from './plan.js';
