export { type DefinedModel, type Schemas, defineSchemas } from './define-schemas.js';
export { type SchemaData, SchemaDefinitionError } from './schema-data.js';
