export { type ForeignField, isConcreteType as isTelling } from '../model/field-type.js';
