import Router from '@koa/router';
import { BindingResultOf, Int, ModelAttribute, PathVariable, Positive, RequestBody, Valid } from 'bindwell';
import { bind } from 'bindwell/koa';
import { Paging, User } from './models.js';

export const api = new Router();

// A bad request is answered with a 400 before the handler runs.
api.post(
  '/users',
  bind({ user: RequestBody(User, Valid()) }, { summary: 'Add a user', responses: { 201: User } }),
  (ctx) => {
    ctx.status = 201;
    ctx.body = ctx.state.args.user;
  },
);

api.get('/users/:id', bind({ id: PathVariable(Int, Positive()) }, { summary: 'Find a user' }), (ctx) => {
  ctx.body = { id: ctx.state.args.id };
});

// This handler asks for the errors, so it always runs.
api.post('/form', bind({ user: ModelAttribute(User, Valid()), result: BindingResultOf('user') }), (ctx) => {
  const { user, result } = ctx.state.args;
  ctx.body = result.hasErrors() ? result.fieldErrors.map(({ field, message }) => `${field} ${message}`) : user;
});

// Mounted once, it serves every route below /lists.
api.use('/lists', bind({ paging: ModelAttribute(Paging, Valid()) }));
api.get(['/lists/books', '/lists/films'], (ctx) => {
  ctx.body = { list: ctx.path, ...ctx.state.args.paging };
});
