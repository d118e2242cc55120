import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { postTo } from '../client.js';
import { LAST_BOUNDARY, MULTIPART, partHead } from '../multipart.js';
import { megabytes, table } from '../report.js';
import { startServer } from '../server-process.js';

const megabyte = randomBytes(1e6);

function* body(size: number): Generator<Buffer> {
  yield Buffer.from(partHead('video', 'video.mp4'));
  for (let sent = 0; sent < size; sent += megabyte.length) yield megabyte;
  yield Buffer.from(`\r\n${LAST_BOUNDARY}`);
}

async function upload(port: number, size: number): Promise<void> {
  const { content } = await postTo(port, '/', { 'content-type': MULTIPART }, body(size));
  assert.equal(content.toString(), String(size));
}

async function measureUpload(title: string, size: number, options: object): Promise<string[]> {
  const server = await startServer(new URL('server.js', import.meta.url), options, ['--max-old-space-size=256']);
  try {
    await upload(server.port, megabyte.length);
    const before = await server.usage();
    await upload(server.port, size);
    const { peak } = await server.usage();
    const added = peak - before.peak;
    return [`${megabytes(size)}, ${title}`, megabytes(peak), megabytes(added), `${(added / size).toFixed(2)}×`];
  } finally {
    await server.stop();
  }
}

export async function measureUploads(): Promise<string> {
  const directory = mkdtempSync(join(tmpdir(), 'bindwell-uploads-'));
  try {
    return table(
      ['upload', 'peak memory', 'added by the upload', 'added ÷ its size'],
      [
        await measureUpload('in memory', 200e6, {}),
        await measureUpload('with `uploads: { directory }`', 300e6, { uploads: { directory } }),
      ],
    );
  } finally {
    rmSync(directory, { recursive: true });
  }
}
