import Router from '@koa/router';
import { BindingResultOf, ModelAttribute, Valid } from 'bindwell';
import { bind, mount, problems } from 'bindwell/koa';
import { openApi } from 'bindwell/openapi';
import Koa from 'koa';
import { api } from './api/koa.js';
import { assets } from './assets.js';
import { createControllers } from './controllers.js';
import { SignUp } from './sign-up/form.js';
import { formPage, welcomePage } from './sign-up/page.js';

const router = new Router();
export const app = new Koa().use(problems()).use(api.routes()).use(router.routes());
mount(router, ...createControllers());

router.get('/', (ctx) => ctx.redirect('/docs'));
router.get('/sign-up', (ctx) => void (ctx.body = formPage()));
router.post('/sign-up', bind({ signUp: ModelAttribute(SignUp, Valid()), result: BindingResultOf('signUp') }), (ctx) => {
  const { signUp, result } = ctx.state.args;
  ctx.status = result.hasErrors() ? 400 : 200;
  ctx.body = result.hasErrors() ? formPage(result) : welcomePage(signUp);
});

const description = openApi({ info: { title: 'bindwell on Koa', version: '1.0.0' }, routers: { '/': app } });
router.get('/openapi.json', (ctx) => void (ctx.body = description));
for (const [path, { type, read }] of Object.entries(assets)) {
  router.get(path, (ctx) => {
    ctx.type = type;
    ctx.body = read();
  });
}
