export { type JsonSchemaOptions, toJsonSchema } from './schema/json-schema.js';
export { type OpenApiDocument, type OpenApiOptions, openApi } from './schema/open-api.js';
