import { openAsBlob } from 'node:fs';
import { createRequire } from 'node:module';
import { Controller, GetMapping } from 'bindwell';
import { openApi } from 'bindwell/openapi';

const { resolve } = createRequire(import.meta.url);

const swaggerPage = `<!doctype html>
<html lang="en">
<title>Lending library API</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/docs/swagger-ui.css">
<div id="docs"></div>
<script src="/docs/swagger-ui.js"></script>
<script>window.ui = SwaggerUIBundle({ url: '/openapi.json', dom_id: '#docs', validatorUrl: null })</script>`;

const description = `To get a token, try **POST /api/tokens**, which is filled in with the librarian's account.
Then press **Authorize**, and paste the answer's \`token\`.`;

const securitySchemes = {
  token: { type: 'http', scheme: 'bearer', description: 'From POST /api/tokens.' },
  signature: {
    type: 'apiKey',
    in: 'header',
    name: 'X-Signature',
    description: "`sha256=`, then the body's HMAC in hex.",
  },
};

/** The OpenAPI document, and Swagger UI to try it in. */
@Controller()
export class DocsController {
  /** Takes a router of either host, with its routes mounted. */
  constructor(readonly api: object) {}

  @GetMapping('/openapi.json')
  document() {
    const info = { title: 'Lending library', version: '1.0.0', description };
    return openApi({ info, routers: { '/': this.api }, components: { securitySchemes } });
  }

  @GetMapping('/docs', { produces: 'text/html' })
  page() {
    return swaggerPage;
  }

  @GetMapping('/docs/swagger-ui.css', { produces: 'text/css' })
  style() {
    return openAsBlob(resolve('swagger-ui-dist/swagger-ui.css'));
  }

  @GetMapping('/docs/swagger-ui.js', { produces: 'text/javascript' })
  script() {
    return openAsBlob(resolve('swagger-ui-dist/swagger-ui-bundle.js'));
  }
}
