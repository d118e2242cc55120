import { BindingResultOf, ModelAttribute, Valid } from 'bindwell';
import { bind, mount, problems } from 'bindwell/express';
import { openApi } from 'bindwell/openapi';
import express from 'express';
import { api } from './api/express.js';
import { assets } from './assets.js';
import { createControllers } from './controllers.js';
import { SignUp } from './sign-up/form.js';
import { formPage, welcomePage } from './sign-up/page.js';

export const app = express();
app.use(api);
mount(app, ...createControllers());

app.get('/', (_req, res) => res.redirect('/docs'));
app.get('/sign-up', (_req, res) => void res.send(formPage()));
app.post(
  '/sign-up',
  bind({ signUp: ModelAttribute(SignUp, Valid()), result: BindingResultOf('signUp') }),
  (_req, res) => {
    const { signUp, result } = res.locals.args;
    res.status(result.hasErrors() ? 400 : 200).send(result.hasErrors() ? formPage(result) : welcomePage(signUp));
  },
);

const description = openApi({ info: { title: 'bindwell on Express', version: '1.0.0' }, routers: { '/': app } });
app.get('/openapi.json', (_req, res) => void res.json(description));
for (const [path, { type, read }] of Object.entries(assets))
  app.get(path, (_req, res) => void res.type(type).send(read()));

app.use(problems());
