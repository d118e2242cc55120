import { gzipSync } from 'node:zlib';

const json = (body, headers?) => ['/json', { body, headers: { 'content-type': 'application/json', ...headers } }];
const form = (text) => ['/form', { form: text }];
const file = (size) =>
  `--x\r\nContent-Disposition: form-data; name="files"; filename="a"\r\n\r\n${'a'.repeat(size)}\r\n`;
const multipart = (parts) => [
  '/form',
  { body: `${parts}--x--`, headers: { 'content-type': 'multipart/form-data; boundary=x' } },
];
const MIB = 1024 * 1024;

/** The fields of `Big`, which the requests are for. */
export const definition = {
  models: {
    Big: {
      fields: {
        text: { type: 'string' },
        self: { type: 'Big' },
        any: { type: 'json' },
        decimal: { type: 'decimal' },
        ids: { type: { list: 'int' } },
        grid: { type: { list: { list: 'int' } } },
        files: { type: { list: 'file' } },
      },
    },
  },
};

/** The limit, the status past it, the largest request that passes, and some that do not. */
export const oversized = [
  [
    'bodyBytes',
    413,
    () => json(`{"text":"${'a'.repeat(MIB - 11)}"}`),
    () => [
      json(`{"text":"${'a'.repeat(MIB - 10)}"}`),
      form('a'.repeat(8 * MIB)),
      json(Buffer.concat(Array(400).fill(gzipSync(' '.repeat(MIB)))), { 'content-encoding': 'gzip' }),
      multipart(`--x\r\nContent-Disposition: form-data; name="text"\r\n\r\n${'a'.repeat(MIB)}\r\n`),
    ],
  ],
  ['fileBytes', 413, () => multipart(file(10 * MIB)), () => [multipart(file(10 * MIB + 1))]],
  ['files', 413, () => multipart(file(1).repeat(20)), () => [multipart(file(1).repeat(21))]],
  [
    'depth',
    400,
    () => json(`${'{"self":'.repeat(63)}{}${'}'.repeat(63)}`),
    () => [
      json(`${'{"self":'.repeat(64)}{}${'}'.repeat(64)}`),
      json(`{"any":${'['.repeat(400_000)}${']'.repeat(400_000)}}`),
      form(`${'self.'.repeat(100_000)}text=a`),
      form(`any${'[0]'.repeat(100_000)}=a`),
    ],
  ],
  [
    'digits',
    400,
    () => form(`decimal=${'9'.repeat(1000)}`),
    () => [form(`decimal=${'9'.repeat(1001)}`), json('{"decimal":1e999999999}'), form(`ids=${'9'.repeat(900_000)}`)],
  ],
  [
    'keys',
    400,
    () => form('ids=1&'.repeat(10_000)),
    () => [form('ids=1&'.repeat(10_001)), [`/form?${'a&'.repeat(10_001)}`]],
  ],
  [
    'listGaps',
    400,
    () => form('ids[255]=1'),
    () => [form('ids[256]=1'), form('ids[99999999999999999999]=1'), form('grid[0][200]=1&grid[1][200]=1')],
  ],
];
