import { Int, Max, Min, ModelAttribute, RequestParam, Valid } from 'bindwell';
import { ajvQuery } from '../contenders/ajv.js';
import { arkType } from '../contenders/arktype.js';
import { compiledZod } from '../contenders/zod.js';
import { Query } from '../models/decorated.js';
import { workloadNamed } from '../workloads.js';
import { type Sent, get } from './host.js';
import { bound, fromQuery } from './middleware.js';
import { routeRow } from './row.js';

const { inputs, probes } = workloadNamed('query');
const search = (values: object): Sent => get(`/products?${new URLSearchParams({ ...values })}`);

const params = {
  page: RequestParam(Int, Min(1)),
  size: RequestParam(Int, Min(1), Max(100)),
  minPrice: RequestParam(Number, Min(0)),
  maxPrice: RequestParam(Number, Min(0)),
  inStock: RequestParam(Boolean),
};

export const queryRow = routeRow({
  id: 'query',
  title: 'a five-field query, from the URL',
  inputs: inputs.map(search),
  invalid: probes.map(search),
  padded: [search({ ...inputs[0], utm_source: 'mail' })],
  ours: {
    model: { work: bound({ value: ModelAttribute(Query, Valid()) }), aim: 1 },
    params: { work: bound(params), aim: 1 },
  },
  peers: {
    'fast-querystring + Ajv': fromQuery(ajvQuery),
    'fast-querystring + ArkType': fromQuery(arkType.query),
    'fast-querystring + compiled Zod': fromQuery(compiledZod.query),
  },
});
