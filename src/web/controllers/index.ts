export {
  Controller,
  type ControllerOptions,
  DeleteMapping,
  GetMapping,
  InitBinder,
  PatchMapping,
  PostMapping,
  PutMapping,
} from './mappings.js';
