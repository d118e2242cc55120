// Writes samples as requests, in every spelling, and damages some. Bytes are text with a character for each.
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { Literal, Upload, damaged, oddKey, oddText, sampler } from './odd-values.js';

const URLENCODED = 'application/x-www-form-urlencoded';
const SYNTAX = [
  ...'{}[]",:\\&=%+;.-*\' \r\n\0\xff\xc3',
  '\r\n',
  '\r\n\r\n',
  '\r\n--x',
  '\r\n--x--',
  '\\u',
  '%u00e9',
  '[]',
];
const LANGUAGES = ['de-CH, en;q=0.5', '*', 'zh-Hant-TW', 'x-;q=', '__proto__', 'en_US.UTF-8', 'de;q=0', 'i-klingon'];
const PAGING = ['page=1', 'page=-1', 'size=5', 'size=9000', 'sort=a', 'sort=a,b,desc', 'sort[0]=c', 'sort='];
const CHARSETS = ['utf-8', '"UTF-8"', 'latin1', 'utf-16', 'utf-32', 'utf-7', 'gbk', 'replacement', 'constructor', ''];
const TYPES = [URLENCODED, 'application/json', 'text/plain', 'multipart/mixed; boundary=x', 'multipart/form-data', '*'];
const PART_HEADERS = [
  ...['base64', 'quoted-printable', 'binary', 'x-uue'].map((name) => `Content-Transfer-Encoding: ${name}`),
  ...CHARSETS.map((name) => `Content-Type: text/plain; charset=${name}`),
  'Content-Type: application/json',
  'Content-Type: image/png',
  " ; filename*=utf-8''%E9",
  '__proto__: a',
];
const CODINGS = [
  ['gzip', gzipSync],
  ['deflate', deflateSync],
  ['deflate', deflateRawSync],
  ['br', brotliCompressSync],
  ...['identity', 'gzip', 'br', 'zstd', 'gzip, br', 'constructor'].map((name) => [name, (bytes) => bytes]),
];

const bytesOf = (text) => Buffer.from(text).toString('latin1');
const escaped = (bytes, unsafe) => bytes.replace(unsafe, (byte) => `%${Buffer.from(byte, 'latin1').toString('hex')}`);
const component = (text) => escaped(bytesOf(text), /[^\w.,[\]!*-]/g);

/** A sample as JSON text. */
export function jsonOf(value) {
  if (value instanceof Literal) return value.text;
  if (Array.isArray(value)) return `[${value.map(jsonOf)}]`;
  if (!(value instanceof Map)) return JSON.stringify(value);
  return `{${[...value].map(([key, item]) => `${JSON.stringify(key)}:${jsonOf(item)}`)}}`;
}

function textOf(value) {
  if (Array.isArray(value)) return value.map(textOf).join();
  return typeof value === 'string' ? value : jsonOf(value).replace(/^null$/, '');
}

function pairsOf(random, key, value) {
  if (value instanceof Upload) return [[key, value]];
  if (!(value instanceof Map) && !Array.isArray(value)) return [[key, textOf(value)]];
  if (key !== '' && random.chance(0.12)) return [[key, random.pick([jsonOf, textOf])(value)]];
  const spellings = [(name) => `${key}[${name}]`, (name) => `${key}.${name}`];
  if (Array.isArray(value)) spellings.push(...[key, `${key}[]`].map((repeated) => () => repeated));
  const spell = key === '' ? String : random.pick(spellings);
  return [...value.entries()].flatMap(([name, item]) => pairsOf(random, spell(name), item));
}

/** Adds a key that clashes with one of the others. */
function withClash(random, pairs) {
  const [key = '', value = ''] = random.pick(pairs) ?? [];
  const keys = [key, `_${key}`, `!${key}`, `${key}.${oddKey(random)}`, `${key}[${oddKey(random)}]`, oddKey(random)];
  const clash = [random.pick([...keys, key.replace(/[.[][^.[]*$/, '')]), random.pick([value, oddText(random)])];
  const added = random.chance(0.1) ? ['_charset_', random.pick(CHARSETS)] : clash;
  return pairs.toSpliced(random.below(pairs.length + 1), 0, added);
}

const urlencoded = (pairs) => pairs.map(([key, value]) => `${component(key)}=${component(textOf(value))}`).join('&');

function multipart(random, pairs, noise) {
  const parts = pairs.map(([key, value]) => {
    const isFile = value instanceof Upload;
    const file = isFile && !random.chance(noise) ? `; filename="${value.name}"` : '';
    const lines = [
      `Content-Disposition: form-data; name="${escaped(bytesOf(key), /["\r\n]/g)}"${file}`,
      random.chance(noise / 2) && random.pick(PART_HEADERS),
      isFile && value.type && `Content-Type: ${value.type}`,
    ];
    return `--x\r\n${lines.filter(Boolean).join('\r\n')}\r\n\r\n${isFile ? value.content : bytesOf(value)}\r\n`;
  });
  return `${parts.join('')}--x--\r\n`;
}

/** The format that a client uses for a value in some place. */
const FORMATS = {
  json: ['json'],
  body: ['json', 'urlencoded', 'multipart'],
  form: ['query', 'urlencoded', 'multipart'],
  parameter: ['query', 'urlencoded', 'multipart'],
  part: ['multipart'],
};

function writeMain(random, request, { key, place }, value, noise) {
  const format = random.pick(random.chance(noise / 5) ? [...FORMATS.form, 'json'] : FORMATS[place]);
  if (format === 'json') return Object.assign(request, { type: 'application/json', body: bytesOf(jsonOf(value)) });
  const asBlob = new Upload('blob', 'application/json', bytesOf(jsonOf(value)));
  const sent = place === 'part' && value instanceof Map ? random.pick([jsonOf(value), asBlob]) : value;
  let pairs = pairsOf(random, place === 'part' || place === 'parameter' ? key : '', sent);
  while (random.chance(noise * 2)) pairs = withClash(random, pairs);
  if (format === 'query') return request.query.push(urlencoded(pairs));
  if (format === 'urlencoded') return Object.assign(request, { type: URLENCODED, body: urlencoded(pairs) });
  return Object.assign(request, { type: 'multipart/form-data; boundary=x', body: multipart(random, pairs, noise) });
}

const writers = {
  query: (request, key, text) => request.query.push(`${key}=${component(text)}`),
  path: (request, _, text) => (request.path += `/${component(text)}`),
  header: (request, key, text) => (request.headers[key] = bytesOf(text)),
  cookie: (request, key, text) => (request.headers.cookie = `a=1; ${key}=${component(text)}`),
};

function damageBody(random, request, noise) {
  if (random.chance(noise / 2)) request.type += `; charset=${random.pick(CHARSETS)}`;
  if (random.chance(noise / 5)) request.type = random.pick(TYPES);
  if (random.chance(noise / 5)) request.body = Buffer.from(`\ufeff${request.body}`, 'utf16le').toString('latin1');
  if (random.chance(noise)) request.body = damaged(random, request.body, SYNTAX);
  if (!random.chance(0.08)) return;
  const [coding, compress] = random.pick(CODINGS);
  request.headers['content-encoding'] = coding;
  request.body = compress(Buffer.from(request.body, 'latin1')).toString('latin1');
  if (random.chance(noise)) request.body = damaged(random, request.body, SYNTAX);
}

/** A request for a route, as the path and the options that `send` takes. */
export function randomRequest(random, route) {
  const noise = random.pick([0, 0.03, 0.1, 0.1, 0.3]);
  const sample = sampler(random, noise);
  const sometimesDamaged = (text) => (random.chance(noise / 2) ? damaged(random, text, SYNTAX) : text);
  const request = { path: '', query: [], headers: {}, type: undefined, body: undefined };
  const [main, ...others] = route.declared;
  if (route.isPaged)
    request.query.push(
      ...random.upTo(3, () => `${random.pick(PAGING)}${random.chance(noise) ? component(oddText(random)) : ''}`),
    );
  writeMain(random, request, main, sample(main.shape), noise);
  for (const { key, place, shape } of others) writers[place](request, key, textOf(sample(shape)));
  if (request.body !== undefined) damageBody(random, request, noise);
  if (request.type) request.headers['content-type'] = request.type;
  if (random.chance(0.3)) request.headers['accept-language'] = random.pick(LANGUAGES);
  if (random.chance(0.1)) request.query.push(urlencoded(withClash(random, [['lang', random.pick(LANGUAGES)]])));
  const headers = Object.entries(request.headers).map(([name, text]) => [
    name,
    sometimesDamaged(text).replace(/[^\t -~\x80-\xff]/g, ' '),
  ]);
  const rest = sometimesDamaged(`${request.path}?${request.query.join('&')}`);
  const body = request.body === undefined ? undefined : Buffer.from(request.body, 'latin1');
  return [`/${route.name}${escaped(rest, /[^!-~]/g)}`, { body, headers: Object.fromEntries(headers) }];
}
