import { once } from 'node:events';
import { type RequestListener, createServer } from 'node:http';
import { librarian, seed } from './library/data/seed.js';
import { createExpressApp } from './library/express.js';
import { createKoaApp } from './library/koa.js';
import { springControllers } from './spring/controllers.js';

/** Listens on loopback: on `port`, or on a free one if that is taken. */
async function serve(listener: RequestListener, port: number): Promise<string> {
  const server = createServer(listener).listen(port, '127.0.0.1');
  try {
    await once(server, 'listening');
  } catch (error) {
    if (error instanceof Error && 'code' in error && error.code === 'EADDRINUSE') return serve(listener, 0);
    throw error;
  }
  const address = server.address();
  return `http://127.0.0.1:${typeof address === 'object' ? address?.port : port}`;
}

// A signal would otherwise end the process without its exit handlers, and leave the temporary folder behind.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => process.exit());

await seed();
const port = Number(process.env.PORT ?? 3000);
const url = await serve(createExpressApp(...springControllers()), port);
const koaUrl = await serve(createKoaApp(...springControllers()).callback(), port && port + 1);
const json = "-H 'Content-Type: application/json'";

console.log(`A lending library
Express  ${url}
Koa      ${koaUrl}  (the same routes and data)

In a browser:
  ${url}/books
  ${url}/de/books
  ${url}/sign-up
  ${url}/docs

A page of books, then a token for the librarian:
  curl '${url}/api/books?size=2&page=1&sort=title,desc'
  curl ${url}/api/tokens ${json} -d '${JSON.stringify({ email: librarian.email, password: librarian.password })}'

Errors in the API's own format: in German, with no token, and on Koa:
  curl ${url}/api/members ${json} -H 'Accept-Language: de' -d '{"name":"Al","email":"al@","password":"short"}'
  curl -X PATCH ${url}/api/books/1 ${json} -d '{"price":"9.50"}'
  curl '${koaUrl}/api/books?sort=price'`);
