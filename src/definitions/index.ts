export { SchemaDefinitionError } from './cursor.js';
export { type Schemas, defineSchemas } from './define-schemas.js';
export type { DefinedModel } from './defined-class.js';
export type { SchemaData } from './schema-data.js';
