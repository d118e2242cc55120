import { TooCostlyError } from '../core/request-errors.js';
import { isDate } from '../core/values.js';

// V8 hashes a number or a `bigint` with no seed, so a client can choose some that all fall into one bucket, and the
// `Set` takes quadratic time to make. These are its two hash functions. Ordinary numbers spread well under them, so an
// engine that hashes differently refuses nothing more.

function hashOf32Bits(integer: number): number {
  let hash = (~integer + (integer << 15)) | 0;
  hash = Math.imul(hash ^ (hash >>> 12), 5);
  hash = Math.imul(hash ^ (hash >>> 4), 2057);
  return hash ^ (hash >>> 16);
}

function hashOf64Bits(bits: bigint): number {
  let hash = BigInt.asUintN(64, ~bits + (bits << 18n));
  hash = BigInt.asUintN(64, (hash ^ (hash >> 31n)) * 21n);
  hash = BigInt.asUintN(64, (hash ^ (hash >> 11n)) * 65n);
  return Number(BigInt.asIntN(32, hash ^ (hash >> 22n)));
}

const double = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

function hashOf(value: number | bigint): number {
  if (typeof value === 'bigint') return hashOf64Bits(BigInt.asUintN(64, value < 0n ? -value : value));
  if ((value | 0) === value) return hashOf32Bits(value);
  double.setFloat64(0, value);
  return hashOf64Bits(double.getBigUint64(0));
}

/** A set of up to this many elements is cheap whatever they are. */
const SMALL = 1024;
/** An ordinary number is compared with about two others. */
const COMPARISONS_EACH = 16;

const isNumeric = (element: unknown): element is number | bigint =>
  typeof element === 'number' || typeof element === 'bigint';

function bucketSizes(hashes: readonly number[], buckets: number): Uint32Array {
  const sizes = new Uint32Array(buckets);
  for (const hash of hashes) sizes[hash & (buckets - 1)]!++;
  return sizes;
}

/** Counts the comparisons that the engine's table makes, which has a bucket for every two elements and doubles. */
function numberSet(elements: readonly unknown[]): Set<unknown> {
  const set = new Set<unknown>();
  const hashes: number[] = [];
  let sizes = bucketSizes(hashes, 2);
  let allowance = (SMALL * SMALL) / 2 + COMPARISONS_EACH * elements.length;
  for (const element of elements) {
    const isNew = set.size < set.add(element).size;
    if (!isNumeric(element)) continue;
    const hash = hashOf(element);
    const bucket = hash & (sizes.length - 1);
    allowance -= sizes[bucket]!;
    if (allowance < 0) throw new TooCostlyError('A set has too many numbers whose hashes collide. Send fewer.');
    if (!isNew) continue;
    sizes[bucket]!++;
    if (hashes.push(hash) > 2 * sizes.length) sizes = bucketSizes(hashes, 2 * sizes.length);
  }
  return set;
}

function withoutRepeatedDates(elements: readonly unknown[]): unknown[] {
  const times = new Set<string>();
  return elements.filter((element) => !isDate(element) || times.size < times.add(`t${element.getTime()}`).size);
}

/** A `Set` of bound values. Dates count as equal by their time. */
export function distinctSet(all: readonly unknown[]): Set<unknown> {
  const elements = all.some(isDate) ? withoutRepeatedDates(all) : all;
  return elements.length > SMALL && elements.some(isNumeric) ? numberSet(elements) : new Set(elements);
}
