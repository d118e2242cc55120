import { BindingResultOf, Int, ModelAttribute, PathVariable, Positive, RequestBody, Valid } from 'bindwell';
import { bind } from 'bindwell/express';
import { Router } from 'express';
import { Paging, User } from './models.js';

export const api = Router();

// A bad request is answered with a 400 before the handler runs.
api.post(
  '/users',
  bind({ user: RequestBody(User, Valid()) }, { summary: 'Add a user', responses: { 201: User } }),
  (_req, res) => {
    res.status(201).json(res.locals.args.user);
  },
);

api.get('/users/:id', bind({ id: PathVariable(Int, Positive()) }, { summary: 'Find a user' }), (_req, res) => {
  res.json({ id: res.locals.args.id });
});

// This handler asks for the errors, so it always runs.
api.post('/form', bind({ user: ModelAttribute(User, Valid()), result: BindingResultOf('user') }), (_req, res) => {
  const { user, result } = res.locals.args;
  res.json(result.hasErrors() ? result.fieldErrors.map(({ field, message }) => `${field} ${message}`) : user);
});

// Mounted once, it serves every route below /lists.
api.use('/lists', bind({ paging: ModelAttribute(Paging, Valid()) }));
api.get(['/lists/books', '/lists/films'], (req, res) => {
  res.json({ list: req.path, ...res.locals.args.paging });
});
