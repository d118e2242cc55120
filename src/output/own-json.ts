import { hasToJson, readProperty } from '../core/values.js';

type ToJson = (this: object, key: string) => unknown;

/** The calls of `toJSON` that have not returned yet. */
const running: (readonly [object, ToJson])[] = [];

/** An object's `toJSON`. One that is running has asked for this, as in `toPlain(this)`, so the one it overrides counts. */
export function toJsonOf(value: object): ToJson | undefined {
  for (let at: object | null = value; at && hasToJson(at); at = Object.getPrototypeOf(at)) {
    const { toJSON } = at;
    if (!running.some(([object, method]) => object === value && method === toJSON)) return toJSON;
  }
  return undefined;
}

/** Calls what `toJsonOf` gave, with the key that `JSON.stringify` would pass. */
export function callToJson(value: object, toJSON: ToJson, key: string | number): unknown {
  running.push([value, toJSON]);
  try {
    return toJSON.call(value, String(key));
  } finally {
    running.pop();
  }
}

/** What an object has for a field: its property, or else that of its `toJSON()`. */
export function readMember(value: object, property: string): unknown {
  const toJSON = property in value ? undefined : toJsonOf(value);
  return readProperty(toJSON ? Object(callToJson(value, toJSON, '')) : value, property);
}
