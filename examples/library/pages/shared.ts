import { openAsBlob } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Controller, GetMapping, Params, PathVariable, Pattern, RequestHeader } from 'bindwell';
import { build } from 'esbuild';
import { coverName } from '../data/covers.js';
import type { Repositories } from '../data/repositories.js';
import { notFound } from '../not-found.js';
import { validator } from './languages.js';

const inPublic = (name: string): string => fileURLToPath(new URL(`public/${name}`, import.meta.url));

/** An application would do this in its build. */
async function bundle(name: string): Promise<string> {
  const options = { bundle: true, minify: true, format: 'esm', target: 'es2022', write: false } as const;
  const { outputFiles } = await build({ entryPoints: [inPublic(name)], ...options });
  return outputFiles.map(({ text }) => text).join('');
}

/** What is the same in every language: the way in, and the files that the pages refer to. */
@Controller()
export class SharedPages {
  #script: Promise<string> | undefined;

  constructor(readonly data: Repositories) {}

  /** Each bundle names its own first page, so the browser's language chooses one. */
  @GetMapping('/')
  @Params({ locale: RequestHeader(String, { name: 'Accept-Language', default: 'en' }) })
  home(locale: string) {
    const headers = { Location: validator.message('home', { locale }), Vary: 'Accept-Language' };
    return new Response(null, { status: 302, headers });
  }

  @GetMapping('/style.css', { produces: 'text/css' })
  style() {
    return openAsBlob(inPublic('style.css'));
  }

  @GetMapping('/sign-up.js', { produces: 'text/javascript' })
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
