import Router from '@koa/router';
import { mount, problems } from 'bindwell/koa';
import Koa from 'koa';
import { apiControllers, pageControllers, sharedControllers } from './controllers.js';
import { languages } from './pages/languages.js';
import { Site, pageHeaders, render } from './pages/render.js';

/** The library on Koa. Any `others` are served and described beside its API. */
export function createKoaApp(...others: object[]): Koa {
  const api = new Router();
  mount(api, ...apiControllers());
  mount(api, ...others);

  const app = new Koa();
  app.context.render = render;
  app.use(problems()).use(api.routes());
  mount(app, ...sharedControllers(api));
  for (const language of languages) {
    const pages = new Router({ prefix: language.base }).use((ctx, next) => {
      ctx.set(pageHeaders);
      return next();
    });
    mount(pages, ...pageControllers(new Site(language)));
    app.use(pages.routes());
  }
  return app;
}
