import { constraintFactory } from '../declarations/constraint.js';
import { parseDuration, printDuration } from '../types/time/duration-text.js';
import { type Relation, above, atLeast, atMost, below } from './comparison.js';

/** The bound, as a `value` or, as in Hibernate Validator, as a sum of units. */
interface DurationBound {
  /** Milliseconds, or text such as `'5m'` or `'PT5M'`. */
  readonly value?: number | string;
  readonly days?: number;
  readonly hours?: number;
  readonly minutes?: number;
  readonly seconds?: number;
  readonly millis?: number;
  readonly nanos?: number;
  /** Whether the bound itself passes, as it does by default. */
  readonly inclusive?: boolean;
}

function sumOfUnits({ days = 0, hours = 0, minutes = 0, seconds = 0, millis = 0, nanos = 0 }: DurationBound): number {
  if (![days, hours, minutes, seconds, millis, nanos].every(Number.isSafeInteger)) {
    throw new RangeError('days, hours, minutes, seconds, millis and nanos must be whole numbers.');
  }
  const whole = (((days * 24 + hours) * 60 + minutes) * 60 + seconds) * 1000 + millis;
  return Number(`${BigInt(whole) * 1_000_000n + BigInt(nanos)}e-6`);
}

function millisecondsOf(bound: DurationBound): number {
  const { value } = bound;
  const sum = sumOfUnits(bound);
  if (value === undefined) return sum;
  const milliseconds = typeof value === 'string' ? parseDuration(value) : value;
  if (milliseconds === undefined || !Number.isFinite(milliseconds)) {
    throw new RangeError(`the bound must be milliseconds, or text such as '5m' or 'PT5M', not ${String(value)}.`);
  }
  if (sum !== 0 && sum !== milliseconds) throw new RangeError('give the bound as a value or in units, not both.');
  return milliseconds;
}

/** The bound as text, which is what a message shows. */
function boundAsText(bound: DurationBound): DurationBound {
  try {
    return typeof bound.value === 'string' ? {} : { value: printDuration(millisecondsOf(bound)) };
  } catch {
    // Making the test throws the same error, and says where the rule is.
    return {};
  }
}

const durationRule = (name: string, inclusively: Relation, exclusively: Relation) =>
  constraintFactory<number, DurationBound, 'value'>({
    name,
    main: 'value',
    defaults: { value: undefined, days: 0, hours: 0, minutes: 0, seconds: 0, millis: 0, nanos: 0, inclusive: true },
    fits: ['Duration'],
    derive: boundAsText,
    message: ({ inclusive }) => (inclusive ? `{${name}}` : `{${name}.exclusive}`),
    test: (bound) => (bound.inclusive ? inclusively : exclusively)(millisecondsOf(bound)),
    examples: (bound) => [0, 1000, -1000, 1, -1].map((step) => printDuration(millisecondsOf(bound) + step)),
  });

/** The `Duration` must be at least the bound: `DurationMin('5m')`, `DurationMin(300_000)` or `DurationMin({ minutes: 5 })`. */
export const DurationMin = /* @__PURE__ */ durationRule('DurationMin', atLeast, above);
/** The `Duration` must be at most the bound: `DurationMax('2h')`, `DurationMax(7_200_000)` or `DurationMax({ hours: 2 })`. */
export const DurationMax = /* @__PURE__ */ durationRule('DurationMax', atMost, below);
