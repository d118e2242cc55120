import Router from '@koa/router';
import { mount, problems } from 'bindwell/koa';
import Koa from 'koa';
import { apiControllers, siteControllers } from './controllers.js';

/** The library on Koa. Any `others` are served and described beside its API. */
export function createKoaApp(...others: object[]): Koa {
  const api = new Router();
  mount(api, ...apiControllers(), ...others);

  const app = new Koa();
  app.use(problems()).use(api.routes());
  mount(app, ...siteControllers(api));
  return app;
}
