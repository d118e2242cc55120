export { type JsonSchemaOptions, toJsonSchema } from './openapi/json-schema.js';
export { type OpenApiDocument, type OpenApiOptions, openApi } from './openapi/open-api.js';
