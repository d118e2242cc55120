import { mount, problems } from 'bindwell/express';
import express, { type Express, Router } from 'express';
import { apiControllers, pageControllers, sharedControllers } from './controllers.js';
import { languages } from './pages/languages.js';
import { Site, pageHeaders, render, templates } from './pages/render.js';

/** The library on Express. Any `others` are served and described beside its API. */
export function createExpressApp(...others: object[]): Express {
  const api = Router();
  mount(api, ...apiControllers());
  mount(api, ...others);

  const app = express().use(api).set('views', templates).set('view engine', 'eta');
  app.engine('eta', (file, model, done) => done(null, render(file, model)));
  mount(app, ...sharedControllers(api));
  for (const language of languages) {
    const pages = Router().use((_req, res, next) => {
      res.set(pageHeaders);
      next();
    });
    mount(pages, ...pageControllers(new Site(language)));
    app.use(language.base, pages);
  }
  return app.use(problems());
}
