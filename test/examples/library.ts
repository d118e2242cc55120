import { rmSync } from 'node:fs';
import { afterAll, beforeAll } from 'vitest';
import { dataFolder } from '../../examples/library/config.js';
import { seed } from '../../examples/library/data/seed.js';
import { createExpressApp } from '../../examples/library/express.js';
import { createKoaApp } from '../../examples/library/koa.js';

/** The seeded library on each host, for `describe.each`. The tests of one file share its data. */
export function libraryApps(...others) {
  beforeAll(seed);
  // Vitest ends its workers without their exit handlers.
  afterAll(() => rmSync(dataFolder, { recursive: true }));
  return [
    ['Express', createExpressApp(...others)],
    ['Koa', createKoaApp(...others).callback()],
  ];
}
