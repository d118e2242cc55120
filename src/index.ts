export * from './types/index.js';
export * from './declarations/index.js';
export * from './constraints/index.js';

export * from './web/resolvers/index.js';
export * from './web/controllers/index.js';

export { DeclarationError } from './core/declaration-error.js';
export { LimitExceededError, type Limits } from './core/limits.js';
export {
  HttpMediaTypeNotSupportedError,
  HttpMessageNotReadableError,
  NotFoundError,
  RequestError,
} from './core/request-errors.js';
export { type ConstraintDefinition, defineConstraint } from './constraints/custom.js';
export type { Messages } from './messages/catalog.js';
export type { BeanDescriptor, ConstraintDescriptor, FieldDescriptor, ValueDescriptor } from './validation/describe.js';
export {
  type ValidateOptions,
  type Validator,
  type ValidatorOptions,
  createValidator,
  defaultValidator,
  setDefaultValidator,
} from './validation/validator.js';
export { type ConstraintViolation, ConstraintViolationError } from './validation/violation.js';
export { ConfigError, bindConfig } from './binders/bind-config.js';
export { BindingResult, MethodArgumentNotValidError } from './results/binding-result.js';
export { type Binder, createBinder } from './binders/create-binder.js';
export { DataBinder } from './binders/data-binder.js';
export type { FieldError, ObjectError } from './results/field-error.js';
export type { BinderOptions } from './binding/options.js';
export type { TargetValidator } from './binding/target-validators.js';
export { type Problem, type ProblemError, toProblem } from './web/problems/problem.js';
export type { BindOptions, ErrorResponse } from './web/route-options.js';
export type { FormInput, JsonInput } from './standard-schema/input-types.js';
export { type ModelSchema, standardSchema } from './standard-schema/standard-schema.js';
export { parseProperties } from './messages/properties.js';
export type { Plain } from './output/plain-type.js';
export { type WriteOptions, toJson, toPlain } from './output/to-plain.js';
export { Params, Validated } from './methods/decorators.js';
export {
  type BeanPostProcessor,
  BeanValidationPostProcessor,
  MethodValidationPostProcessor,
  defineMarker,
  initializeBean,
} from './methods/post-processors.js';
export { validated } from './methods/validated.js';
export { SchemaDefinitionError } from './definitions/cursor.js';
export { type Schemas, defineSchemas } from './definitions/define-schemas.js';
export type { DefinedModel } from './definitions/defined-class.js';
export type { SchemaData } from './definitions/schema-data.js';
