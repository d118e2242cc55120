export type { Annotation } from './annotation.js';
export type {
  AddedViolation,
  Constraint,
  ConstraintContext,
  ConstraintFactory,
  ConstraintOptions,
  ConstraintValidator,
} from './constraint.js';
export { Creator } from './creator.js';
export { Field, type FieldAnnotation, type FieldOptions, defineModel } from './field.js';
export { Default, type Group, group, groupSequence } from './groups.js';
export { ConvertGroup, GroupSequence, Keys, type Marker, NotValidated, Valid, type ValidMarker } from './markers.js';
export { IntersectionType, OmitType, PartialType, PickType } from './mapped/mapped-types.js';
export { Model, type ModelClass } from './model-class.js';
export { Naming } from './naming.js';
export {
  type ClassAnnotation,
  Nullable,
  Optional,
  type PresenceAnnotation,
  RequiredByDefault,
} from './presence-markers.js';
export { When } from './when.js';
