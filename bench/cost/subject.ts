import {
  type BindOptions,
  type ElementAnnotation,
  Field,
  type FieldOptions,
  ListOf,
  type TypeLike,
  defineModel,
} from 'bindwell';
import { type Attempt, bytesFor, formList, json, jsonList, textParts } from './bodies.js';

/** A type, a rule or a feature, with the bodies that may cost it most. */
export interface Subject {
  readonly id: string;
  /** The class that the server binds, from JSON and from forms. */
  model(): new () => object;
  readonly options?: BindOptions;
  /** Whether the handler takes the errors, and sends them all. */
  readonly sendsErrors?: boolean;
  readonly attempts: readonly Attempt[];
}

export type Annotations = readonly ElementAnnotation<never>[];

export const modelOf = (members: Record<string, Annotations>): new () => object => defineModel(class Sent {}, members);

/** A model whose one field is `many`. */
export const many =
  (...annotations: Annotations): Subject['model'] =>
  () =>
    modelOf({ many: annotations });

/** A row of the tables of types and rules. */
export interface Scalar {
  readonly id: string;
  /** `String` by default. */
  readonly type?: TypeLike;
  readonly fieldOptions?: FieldOptions;
  readonly rule?: Annotations[number];
  readonly options?: BindOptions;
  /** Each is sent as often as it fits. The first is the shortest, and goes in forms too. */
  readonly valid: readonly unknown[];
  /** These may be refused. */
  readonly invalid?: readonly unknown[];
  /** Each makes one text of about so many bytes. */
  readonly huge?: readonly ((bytes: number) => string)[];
}

/** A number to write into JSON just so. */
export class Literal {
  constructor(readonly text: string) {}
}

const asJson = (value: unknown): string => (value instanceof Literal ? value.text : JSON.stringify(value));
const asText = (value: unknown): string => (value instanceof Literal ? value.text : String(value));

function shown(text: string): string {
  const printable = text.slice(0, 12).replace(/[^ -~]|[|`]/g, '?');
  return `\`${printable}${text.length > 12 ? '…' : ''}\``;
}

/** A sample is a value, or makes one from an index so that no cache can answer. */
function spelled(sample: unknown, spell: (value: unknown) => string): (index: number) => string {
  if (typeof sample === 'function') return (index) => spell(sample(index));
  const text = spell(sample);
  return () => text;
}

function attemptsWith(samples: readonly unknown[], { isValid }: { isValid: boolean }): Attempt[] {
  const inJson = samples
    .map((sample) => spelled(sample, asJson))
    .map((item) => jsonList(`many ${shown(item(0))}`, item, isValid));
  if (samples.length === 0 || asJson(samples[0]).startsWith('{')) return inJson;
  const item = spelled(samples[0], asText);
  const title = `many ${shown(item(0))}`;
  return [...inJson, formList(title, item, isValid), textParts(title, (index) => ['many', item(index)], isValid)];
}

export function scalarSubject({
  id,
  type = String,
  fieldOptions,
  rule,
  options = {},
  valid,
  invalid = [],
  huge = [],
}: Scalar): Subject {
  const rules = (rule ? [rule] : []) as never[];
  const hugeAttempts = huge.map((make) => ({
    title: `JSON, one huge ${shown(make(100))}`,
    make: (share: number) => json(`{"one":${JSON.stringify(make(bytesFor(share)))}}`),
  }));
  return {
    id,
    options,
    // `one` is often not sent, so a rule that refuses that is left to the list.
    model: () =>
      modelOf({
        many: [Field(ListOf(type, ...rules), { ...fieldOptions, ...(fieldOptions?.locale && { separator: ',' }) })],
        one: [Field(type, fieldOptions), ...(huge.length > 0 ? rules : [])],
      }),
    attempts: [
      ...attemptsWith(valid, { isValid: true }),
      ...attemptsWith(invalid, { isValid: false }),
      ...hugeAttempts,
    ],
  };
}
