const BOUNDARY = '----FormBoundary7MA4YWxkTrZu0gW';

export const MULTIPART = `multipart/form-data; boundary=${BOUNDARY}`;
export const LAST_BOUNDARY = `--${BOUNDARY}--\r\n`;

/** What goes before the content of a part. The content is followed by a line break. */
export function partHead(name: string, filename?: string): string {
  const file = filename === undefined ? '' : `; filename="${filename}"\r\nContent-Type: application/octet-stream`;
  return `--${BOUNDARY}\r\nContent-Disposition: form-data; name="${name}"${file}\r\n\r\n`;
}

export type Part = readonly [name: string, content: string | Buffer, filename?: string];

export function multipart(parts: readonly Part[]): Buffer {
  const pieces = parts.flatMap(([name, content, filename]) => [partHead(name, filename), content, '\r\n']);
  return Buffer.concat([...pieces, LAST_BOUNDARY].map((piece) => Buffer.from(piece)));
}
