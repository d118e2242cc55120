export { writeForStringify } from './hidden-paths.js';
