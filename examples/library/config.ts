import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Length, bindConfig } from 'bindwell';

class Config {
  /** From `LIBRARY_WEBHOOK_SECRET`. Without that nobody knows it, so no webhook is accepted. */
  @Length({ min: 16 }) webhookSecret = randomBytes(32).toString('hex');
}

export const config = bindConfig(Config, process.env, { prefix: 'LIBRARY' });

/** Holds the database and the uploads, for as long as the process runs. */
export const dataFolder = mkdtempSync(join(tmpdir(), 'library-'));
process.once('exit', () => rmSync(dataFolder, { recursive: true, force: true }));
