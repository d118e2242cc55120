import { readClassValidator } from './interop/class-validator/reader.js';
import { setForeignReader } from './model/model.js';

// Importing this entry point, before any route is mounted, makes class-validator's decorators count as declarations.

setForeignReader(readClassValidator);
