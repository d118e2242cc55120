import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

/** A file that both apps serve as it is. */
export interface Asset {
  readonly type: string;
  readonly read: () => string | Buffer;
}

const near = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const swagger = (name: string): Buffer => readFileSync(near(`../node_modules/swagger-ui-dist/${name}`));

let client: string | undefined;
const bundleClient = (): string =>
  buildSync({
    entryPoints: [near('sign-up/client.ts')],
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    write: false,
  }).outputFiles[0]!.text;

const swaggerPage = `<!doctype html>
<meta charset="utf-8">
<title>bindwell example</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/docs/swagger-ui.css">
<div id="docs"></div>
<script src="/docs/swagger-ui-bundle.js"></script>
<script>SwaggerUIBundle({ url: '/openapi.json', dom_id: '#docs', validatorUrl: null })</script>`;

export const assets: Readonly<Record<string, Asset>> = {
  '/docs': { type: 'html', read: () => swaggerPage },
  '/docs/swagger-ui.css': { type: 'css', read: () => swagger('swagger-ui.css') },
  '/docs/swagger-ui-bundle.js': { type: 'js', read: () => swagger('swagger-ui-bundle.js') },
  '/sign-up/style.css': { type: 'css', read: () => readFileSync(near('sign-up/style.css')) },
  '/sign-up/client.js': { type: 'js', read: () => (client ??= bundleClient()) },
};
