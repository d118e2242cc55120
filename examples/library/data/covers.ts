import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, openAsBlob } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { dataFolder } from '../config.js';
import { books } from './books.js';

const folder = join(dataFolder, 'covers');
mkdirSync(folder);

export const coverTypes = ['image/png', 'image/jpeg'];
export const coverName = /[\da-f-]{36}\.(?:png|jpeg)/;

export const covers = {
  /** Keeps a copy, since an upload's own file goes when the response ends. The client's name for it is not used. */
  async replace(bookId: number, picture: File): Promise<void> {
    const name = `${randomUUID()}.${picture.type === 'image/png' ? 'png' : 'jpeg'}`;
    await writeFile(join(folder, name), picture.stream());
    const old = books.find(bookId)?.cover;
    books.setCover(bookId, name);
    if (old) await rm(join(folder, old));
  },

  /** The name has to fit `coverName`. */
  async find(name: string): Promise<Blob | undefined> {
    const path = join(folder, name);
    return existsSync(path) ? openAsBlob(path, { type: `image/${extname(name).slice(1)}` }) : undefined;
  },
};
