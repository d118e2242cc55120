// What a confused or hostile client sends in place of a value or a key.

/** JSON text to be sent just so. */
export class Literal {
  constructor(readonly text) {}
}

/** An upload. Its name and content have a character for each byte. */
export class Upload {
  constructor(
    readonly name,
    readonly type,
    readonly content,
  ) {}
}

const words = (text) => text.split(' ');

const NUMBERS = words(
  '0 -0 1 -1 0.5 1e3 1E400 -1e-400 1e999999999 0e999999999999999999999 9007199254740993 8640000000000001 ' +
    '-62198755200001 253402300800000 123456789012345678901234567890.10 0.10000000000000000001 4294967296 1e21 5e-324',
);
const TEXTS = [
  ...NUMBERS,
  ...words('+1 .5 5. 0x1F 1_000 1,5 1.234,5 NaN Infinity -Infinity ١٢٣ −1 1e e1 -- null undefined true on'),
  ...words('0000-00-00 0000-01-01 9999-12-31T23:59:60-23:59 +275760-09-13T00:00:00.001Z -271821-04-20 2030-02-30'),
  ...words('2030-03-31T02:30 2030-01-31T14:05:09+01:00[No/Where] 24:00 2030-W05-4 P PT P1Y -PT0.0001S P9999999999999D'),
  ...words('{ [ ] {} [] [[]] [null] {"a":1} [{"a":[]}] {"__proto__":{"polluted":1}} {"toString":1} "a" [1,'),
  ...words('% %zz %00 %E9 %C0%80 , ,, a,b ; | " \\ $& {0} {min} ${a} <b> __proto__ constructor toString * a@b ::'),
  ...'| |\0|\r\n|\t|\ud800|\udc00x|\ufeff|\u202e|\u202f|İ|😀|e\u0301'.split('|'),
];
const KEYS = [
  ...words('__proto__ constructor prototype polluted toString valueOf toJSON then length size hasOwnProperty'),
  ...words("0 1 2 -1 01 1.5 254 300 4294967295 1e3 * a b kind _a !a _charset_ [] [][] [ ] . .. a.b a[0] 'a' \""),
  ...'| |\0|\ud800|é'.split('|'),
];

/** Text with a few pieces cut, repeated, replaced or put in. */
export function damaged(random, text, pieces = TEXTS) {
  let result = text;
  for (let edits = 1 + random.below(2); edits > 0; edits--) {
    const start = random.below(result.length + 1);
    const end = start + random.pick([0, 0, 1, 1, 2, 8, result.length]);
    const old = result.slice(start, end);
    const repeated = old.slice(0, 8).repeat(random.pick([2, 3, 70, 400]));
    const middle = random.pick(['', repeated, random.pick(pieces), String(random.below(100))]);
    result = result.slice(0, start) + middle + result.slice(end);
  }
  return result;
}

export const oddText = (random) => random.pick(TEXTS);
export const oddKey = (random) => (random.chance(0.03) ? '[]k.'.repeat(900) : random.pick(KEYS));

export const anyUpload = (random) =>
  new Upload(
    random.pick(['a.png', 'a.png', '', '..', 'C:\\a\\b', '5" disk', '\xe9', 'blob']),
    random.pick(['image/png', 'application/json', 'text/plain; charset=utf-16', 'text/csv', '', '\xff']),
    random.pick(['', 'hi', '\x89PNG\0', '{"a":1}', '[{', '\xff\xfe1', '\r\n--']),
  );

/** Any value. An object is a `Map`, which takes every key. */
export function oddValue(random, depth = 2) {
  const inner = () => oddValue(random, depth - 1);
  const leaves = [
    () => oddText(random),
    () => oddText(random),
    () => new Literal(random.pick(NUMBERS)),
    () => random.pick([null, null, true, false]),
    () => (random.chance(0.2) ? anyUpload(random) : null),
  ];
  const branches = [
    () => random.upTo(3, inner),
    () => new Map(random.upTo(3, () => [oddKey(random), inner()])),
    () => new Map([[random.pick(['__proto__', 'constructor']), POLLUTION]]),
  ];
  return random.pick(depth > 0 ? [...leaves, ...branches] : leaves)();
}

const POLLUTION = new Map([
  ['polluted', '1'],
  ['prototype', new Map([['polluted', '1']])],
]);

/** Makes samples of shapes. `noise` is the share of their values that go wrong. */
export function sampler(random, noise) {
  function sample(shape, depth = 0) {
    const value = shape.sample(random, (inner) => sample(inner, depth + 1), depth);
    if (!random.chance(noise)) return value;
    if (typeof value === 'string' && random.chance(0.6)) return damaged(random, value);
    if (value instanceof Map && random.chance(0.6)) return value.set(oddKey(random), oddValue(random));
    if (random.chance(0.05)) return Array.from({ length: random.pick([5, 62, 70]) }).reduce((inner) => [inner], value);
    return random.chance(0.2) ? [value, oddValue(random)] : oddValue(random);
  }
  return sample;
}
