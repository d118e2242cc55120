import './method/decorators.js';

export type { Annotation, ElementAnnotation } from './model/annotation.js';
export type {
  AddedViolation,
  Constraint,
  ConstraintContext,
  ConstraintFactory,
  ConstraintOptions,
  ConstraintValidator,
} from './model/constraint.js';
export { Field, type FieldAnnotation, type FieldOptions, defineModel } from './model/field.js';
export { Default, type Group, group, groupSequence } from './model/groups.js';
export { ConvertGroup, GroupSequence, Keys, type Marker, NotValidated, Valid, Validated } from './model/markers.js';
export { DeclarationError } from './core/declaration-error.js';
export { Params } from './model/params.js';
export type { StandardSchema } from './types/standard-schema.js';
export { toPlain } from './output/to-plain.js';
export {
  type Class,
  Decimal,
  EnumOf,
  File,
  type Infer,
  Int,
  Json,
  ListOf,
  LocalDate,
  MapOf,
  OneOf,
  RecordOf,
  SetOf,
  type Type,
  type TypeLike,
  defineType,
} from './types/type.js';

export { type ConstraintDefinition, defineConstraint } from './constraints/custom.js';
export * from './constraints/index.js';

export type { Messages } from './messages/catalog.js';

export type { BeanDescriptor, ConstraintDescriptor, ValueDescriptor } from './validation/describe.js';
export {
  type ValidateOptions,
  type Validator,
  type ValidatorOptions,
  createValidator,
  defaultValidator,
  setDefaultValidator,
} from './validation/validator.js';
export { type ConstraintViolation, ConstraintViolationError } from './validation/violation.js';

export {
  type BeanPostProcessor,
  BeanValidationPostProcessor,
  MethodValidationPostProcessor,
  defineMarker,
  initializeBean,
} from './method/post-processors.js';
export { validated } from './method/validated.js';

export { ConfigError, bindConfig } from './binding/bind-config.js';
export { BindingResult, MethodArgumentNotValidError } from './binding/binding-result.js';
export { type Binder, createBinder } from './binding/create-binder.js';
export { DataBinder, type TargetValidator } from './binding/data-binder.js';
export { HttpMediaTypeNotSupportedError, HttpMessageNotReadableError, RequestError } from './core/request-errors.js';
export type { FieldError, ObjectError } from './binding/field-error.js';
export { LimitExceededError, type Limits } from './core/limits.js';
export type { BinderOptions } from './binding/options.js';

export {
  Controller,
  type ControllerOptions,
  DeleteMapping,
  GetMapping,
  InitBinder,
  PatchMapping,
  PostMapping,
  PutMapping,
} from './web/controllers/mappings.js';
export { type Problem, type ProblemError, toProblem } from './web/problems/problem.js';
export {
  type Args,
  BindingResultOf,
  CookieValue,
  ModelAttribute,
  NativeRequest,
  NativeResponse,
  PathVariable,
  RequestBody,
  RequestHeader,
  RequestParam,
  RequestPart,
  type Resolver,
  type ResolverOptions,
  type ResultResolver,
} from './web/resolvers/resolver.js';
export type { BindOptions } from './web/route-options.js';

export { type DefinedModel, type Schemas, defineSchemas } from './definitions/define-schemas.js';
export { type SchemaData, SchemaDefinitionError } from './definitions/schema-data.js';
export { standardSchema } from './interop/standard-schema.js';
