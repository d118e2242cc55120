import { EnumOf, Int, ListOf, Max, Min, Model, ModelAttribute, RequestParam, Valid } from 'bindwell';
import * as z from 'zod';
import { ajvCheck, ajvObject, ajvQuery } from '../contenders/ajv.js';
import { arkType } from '../contenders/arktype.js';
import { compiledCheck, compiledZod } from '../contenders/zod.js';
import { Query } from '../models/decorated.js';
import { ROTATION, workloadNamed } from '../workloads.js';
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

const plainRow = routeRow({
  id: 'query',
  title: 'a five-field query',
  inputs: inputs.map(search),
  invalid: probes.map(search),
  padded: [search({ ...inputs[0], utm_source: 'mail' })],
  ours: {
    model: bound({ value: ModelAttribute(Query, Valid()) }),
    params: bound(params),
  },
  peers: {
    'fast-querystring + Ajv': fromQuery(ajvQuery),
    'fast-querystring + ArkType': fromQuery(arkType.query),
    'fast-querystring + compiled Zod': fromQuery(compiledZod.query),
  },
});

const STATES = ['open', 'paid', 'shipped'] as const;
const ORDERS = ['asc', 'desc'] as const;

class Filter extends Model({
  state: ListOf(EnumOf(STATES)),
  shop: ListOf(Int, Min(1)),
  order: EnumOf(ORDERS),
  page: [Int, Min(1)],
}) {}

const positive = { type: 'integer', minimum: 1 };
const zodPositive = z.coerce.number().int().min(1);

const listsRow = routeRow({
  id: 'lists',
  title: 'a query with lists and enums',
  inputs: Array.from({ length: ROTATION }, (_, n) =>
    get(
      `/orders?state=open&state=${STATES[1 + (n % 2)]}&shop=${n + 1}&shop=7&shop=${n + 100}&order=${ORDERS[n % 2]}&page=${n + 1}`,
    ),
  ),
  invalid: [get('/orders?state=open&state=lost&shop=1&shop=0&order=up&page=0')],
  ours: { bindwell: bound({ value: ModelAttribute(Filter, Valid()) }) },
  peers: {
    'fast-querystring + Ajv': fromQuery(
      ajvCheck(
        ajvObject({
          state: { type: 'array', items: { enum: STATES } },
          shop: { type: 'array', items: positive },
          order: { enum: ORDERS },
          page: positive,
        }),
      ),
    ),
    'fast-querystring + compiled Zod': fromQuery(
      compiledCheck(
        z.object({
          state: z.array(z.enum(STATES)),
          shop: z.array(zodPositive),
          order: z.enum(ORDERS),
          page: zodPositive,
        }),
      ),
    ),
  },
});

export const queryRows = [plainRow, listsRow];
