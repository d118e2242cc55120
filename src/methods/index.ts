export { Params, Validated } from './decorators.js';
export {
  type BeanPostProcessor,
  BeanValidationPostProcessor,
  MethodValidationPostProcessor,
  defineMarker,
  initializeBean,
} from './post-processors.js';
export { validated } from './validated.js';
