export { listOfType, resolveType } from './slot.js';
