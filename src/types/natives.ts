import { BooleanType } from './boolean.js';
import { BytesType } from './bytes.js';
import { UploadType } from './file.js';
import { BigIntType } from './numbers/big-int.js';
import { NumberType } from './numbers/number.js';
import { StringType } from './string.js';
import { DateType } from './time/date.js';
import type { Type } from './type.js';

/** The types that JavaScript's own constructors stand for. */
export const nativeTypes = new Map<unknown, Type>([
  [String, StringType],
  [Boolean, BooleanType],
  [Number, NumberType],
  [BigInt, BigIntType],
  [Date, DateType],
  [globalThis.File, UploadType],
  [Reflect.get(globalThis, 'Buffer') ?? Uint8Array, BytesType],
]);
