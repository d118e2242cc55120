import { openAsBlob } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Controller, GetMapping, Params, PathVariable, Pattern } from 'bindwell';
import { build } from 'esbuild';
import { coverName } from '../data/covers.js';
import type { Repositories } from '../data/repositories.js';
import { notFound } from '../not-found.js';

const inPublic = (name: string): string => fileURLToPath(new URL(`public/${name}`, import.meta.url));

/** An application would do this in its build. */
async function bundle(name: string): Promise<Blob> {
  const { outputFiles } = await build({
    entryPoints: [inPublic(name)],
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    write: false,
  });
  return new Blob(
    outputFiles.map(({ text }) => text),
    { type: 'text/javascript' },
  );
}

/** The files that the pages refer to. */
@Controller()
export class AssetController {
  #script: Promise<Blob> | undefined;

  constructor(readonly data: Repositories) {}

  @GetMapping('/style.css')
  style() {
    return openAsBlob(inPublic('style.css'), { type: 'text/css' });
  }

  @GetMapping('/sign-up.js')
  script() {
    return (this.#script ??= bundle('sign-up.ts'));
  }

  // An upload's type is only its sender's claim, so a browser must not guess another from the bytes.
  @GetMapping('/covers/{name}')
  @Params({ name: PathVariable(String, Pattern(coverName)) })
  async cover(name: string) {
    const picture = (await this.data.covers.find(name)) ?? notFound('cover');
    return new Response(picture, { headers: { 'X-Content-Type-Options': 'nosniff' } });
  }
}
