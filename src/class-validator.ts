// Importing this entry point, before any route is mounted, makes class-validator's decorators count as declarations.
import { readClassValidator } from './schema/class-validator.js';
import { setForeignReader } from './model/model.js';

setForeignReader(readClassValidator);
