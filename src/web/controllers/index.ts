export { HttpMediaTypeNotAcceptableError, UnsatisfiedRequestConditionError } from '../../core/request-errors.js';
export { Pageable, type PageableOptions } from '../resolvers/pageable.js';
export {
  Controller,
  type ControllerOptions,
  DeleteMapping,
  ExceptionHandler,
  GetMapping,
  InitBinder,
  type MountOptions,
  PatchMapping,
  PostMapping,
  PutMapping,
  RequestMapping,
} from './mappings.js';
export { type View, redirect, view } from './views.js';
