// Binds one subject's model, from JSON and from forms.
import { BindingResultOf, ModelAttribute, RequestBody, type Resolver, Valid } from 'bindwell';
import { bind } from 'bindwell/express';
import express, { type RequestHandler } from 'express';
import { serveParent, serverSettings } from '../server-process.js';
import { subjects } from './subjects.js';

const { model, options, sendsErrors } = subjects.find(({ id }) => id === serverSettings())!;
const type = model();

function route(value: Resolver): RequestHandler[] {
  const args = sendsErrors ? { value, result: BindingResultOf('value') } : { value };
  return [
    bind(args as { value: Resolver }, options),
    (_req, res) => void res.json(res.locals.args.result?.fieldErrors ?? []),
  ];
}

serveParent(
  express()
    .post('/json', route(RequestBody(type, Valid())))
    .post('/form', route(ModelAttribute(type, Valid()))),
);
