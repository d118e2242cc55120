import { readFileSync } from 'node:fs';
import { ModelAttribute, RequestBody, defineSchemas } from 'bindwell';
import { bind } from 'bindwell/express';
import express from 'express';

const { Big } = defineSchemas(JSON.parse(readFileSync('big.json', 'utf8'))).models;
const server = express()
  .all('/json', bind({ big: RequestBody(Big) }), (_req, res) => res.json('ok'))
  .all('/form', bind({ big: ModelAttribute(Big) }), (_req, res) => res.json('ok'))
  .listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}.`));
