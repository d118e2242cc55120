import { once } from 'node:events';
import { type RequestListener, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { app as expressApp } from './express-app.js';
import { app as koaApp } from './koa-app.js';

/** Listens on loopback: on `port`, or on a free one if that is taken. */
async function serve(listener: RequestListener, port: number): Promise<string> {
  const server = createServer(listener).listen(port, '127.0.0.1');
  try {
    await once(server, 'listening');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
    return serve(listener, 0);
  }
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

const port = Number(process.env.PORT ?? 3000);
const url = await serve(expressApp, port);
const koaUrl = await serve(koaApp.callback(), port && port + 1);
const json = "-H 'Content-Type: application/json'";

console.log(`Express  ${url}
Koa      ${koaUrl}  (the same routes)

In a browser:
  ${url}/sign-up
  ${url}/docs

A valid body, then an automatic 400, then the same in Japanese:
  curl ${url}/users ${json} -d '{"userName":"anna","userInfo":{"gender":"f","age":"30"}}'
  curl ${url}/users ${json} -d '{"userName":"al","userInfo":{"age":"old"}}'
  curl ${url}/users ${json} -H 'Accept-Language: ja' -d '{"userInfo":{"age":-1}}'

A handler that reads its BindingResult:
  curl ${url}/form -d 'userName=al&userInfo.age=-1'

A mounted middleware, on Koa:
  curl '${koaUrl}/lists/books?page=2&order=DESC'
  curl '${koaUrl}/lists/films?page_size=500'`);
