// Rows for what is around the values: parts and their headers, files, charsets and codings.
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import { Field, File, FileSize, FileType, ListOf } from 'bindwell';
import type { Part } from '../multipart.js';
import {
  type Attempt,
  type Body,
  FILES,
  FILE_BYTES,
  KEYS,
  bytesFor,
  encoded,
  fill,
  formPairs,
  json,
  parts,
  rawParts,
  repeated,
} from './bodies.js';
import { type Subject, many } from './subject.js';

const DISPOSITION = 'Content-Disposition: form-data; name=many';
const NEXT_PART = '\r\n--x\r\n';

const files = (share: number): Body =>
  parts(Array.from({ length: FILES }, (): Part => ['many', Buffer.alloc(FILE_BYTES * share, 'a'), 'a.bin']));

const inBrotli = ({ title, make }: Attempt): Attempt => ({
  title: `${title} in brotli`,
  make(share) {
    const body = make(share);
    return encoded(body, 'br', brotliCompressSync(body.content, { params: { [constants.BROTLI_PARAM_QUALITY]: 2 } }));
  },
});

const fullFiles: Attempt = { title: 'multipart, 20 full files', make: files, isValid: true };

const filesOf = (title: string, unit: string, header = 'A: b'): Attempt => ({
  title: `multipart, 20 files of ${title}`,
  make: (share) =>
    rawParts(
      Array(FILES)
        .fill(`${DISPOSITION}; filename=a\r\n${header}\r\n\r\n${repeated(unit, FILE_BYTES * share)}`)
        .join(NEXT_PART),
    ),
});

const nearBoundaries = filesOf('near boundaries', '\r\n--y');
const lineBreaks = filesOf('carriage returns', '\r');

const longFileNames: Attempt = {
  title: 'multipart, long file names',
  make: (share) => parts(Array.from({ length: FILES }, (): Part => ['many', 'a', repeated('a.', 8000 * share)])),
};

const hugeHeader = (title: string, start: string, unit: string): Attempt => ({
  title: `multipart, ${title}`,
  make: (share) => rawParts(`${DISPOSITION}${start}${repeated(unit, bytesFor(share))}"\r\n\r\na`),
});

const manyParts = (title: string, rest: string): Attempt => ({
  title: `multipart, many parts ${title}`,
  make: (share) =>
    rawParts(
      fill(bytesFor(share), () => DISPOSITION + rest + NEXT_PART, KEYS * share)
        .join('')
        .slice(0, -NEXT_PART.length),
    ),
});

const headers = [
  hugeHeader('many header lines', '', '\r\na:'),
  hugeHeader('many folds', '', '\r\n '),
  hugeHeader('a file name of quotes', '; filename="', '\\";'),
  hugeHeader('a file name of escapes', '; filename="', '%22'),
  hugeHeader('a header of spaces', '; filename=a', ' '),
  {
    title: 'multipart, many parameters',
    make: (share: number) => rawParts(`${DISPOSITION}${fill(bytesFor(share), (n) => `;${n}=`).join('')}\r\n\r\na`),
  },
  manyParts('that are empty', '\r\n\r\n'),
  manyParts('in a legacy charset', '\r\nContent-Type:text/plain;charset=sjis\r\n\r\n\x8a\xbf'),
  manyParts('that no charset reads', '\xff\r\nContent-Type:a/b;charset=sjis\r\n\r\n\xff'),
  manyParts('named in no charset', ";name*=x''a;filename=;filename*=y''b\r\n\r\n"),
  manyParts('in base64', '\r\nContent-Transfer-Encoding:base64\r\n\r\nYQ=='),
];

const emptyMembers: Attempt = {
  title: 'JSON, empty gzip members',
  make: (share) => encoded(json(''), 'gzip', Buffer.alloc(FILE_BYTES * share, gzipSync(''))),
};

const legacyForm = formPairs(
  'many values in Shift_JIS',
  (n) => (n === 0 ? '_charset_=sjis' : `many=${'%8A%BF'.repeat(16)}`),
  true,
);

export const framing: readonly Subject[] = [
  { id: 'File', model: many(Field(ListOf(File))), attempts: [fullFiles, inBrotli(fullFiles)] },
  {
    id: 'File-content',
    model: many(Field(ListOf(File))),
    attempts: [
      nearBoundaries,
      lineBreaks,
      inBrotli(lineBreaks),
      filesOf('base64', 'YWFh\r\n', 'Content-Transfer-Encoding: base64'),
      filesOf('quoted-printable', 'a=41', 'Content-Transfer-Encoding: quoted-printable'),
    ],
  },
  { id: 'File-unwanted', model: many(Field(String)), attempts: [inBrotli(fullFiles), inBrotli(nearBoundaries)] },
  { id: 'FileSize', model: many(Field(ListOf(File, FileSize(0)))), attempts: [longFileNames] },
  { id: 'FileType', model: many(Field(ListOf(File, FileType(['image/*', '.csv'])))), attempts: [longFileNames] },
  { id: 'framing', model: many(Field(ListOf(String))), attempts: [...headers, emptyMembers, legacyForm] },
];
