export { type JsonSchemaOptions, toJsonSchema } from './json-schema/json-schema.js';
export { type OpenApiDocument, type OpenApiOptions, openApi } from './openapi/open-api.js';
