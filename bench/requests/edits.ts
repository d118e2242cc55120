import {
  Email,
  Int,
  Length,
  Max,
  Min,
  Model,
  PathVariable,
  RequestBody,
  RequestHeader,
  RequestParam,
  Valid,
} from 'bindwell';
import { parse as parseQuery } from 'fast-querystring';
import * as z from 'zod';
import { ajvCheck, ajvObject } from '../contenders/ajv.js';
import { compiledCheck } from '../contenders/zod.js';
import { type Check, ROTATION, rotating } from '../workloads.js';
import { type Middleware, type Sent, postJson } from './host.js';
import { bound, fromJson } from './middleware.js';
import { type Row, routeRow } from './row.js';

class Profile extends Model({
  name: [String, Length({ min: 1, max: 80 })],
  email: [String, Email()],
  city: [String, Length({ min: 1, max: 80 })],
  age: [Int, Min(18), Max(150)],
  newsletter: Boolean,
}) {}

const profile = (n: number) => ({
  name: `Person ${n}`,
  email: `person${n}@example.com`,
  city: 'Oslo',
  age: 18 + n,
  newsletter: true,
});

const zodText = z.string().min(1).max(80);
const zodProfile = z.object({
  name: zodText,
  email: z.email(),
  city: zodText,
  age: z.int().min(18).max(150),
  newsletter: z.boolean(),
});

const ajvText = { type: 'string', minLength: 1, maxLength: 80 };
const ajvProfile = ajvObject({
  name: ajvText,
  email: { type: 'string', format: 'email' },
  city: ajvText,
  age: { type: 'integer', minimum: 18, maximum: 150 },
  newsletter: { type: 'boolean' },
});

/** As a database gives it: a new object for each request. */
const load = () => ({ id: 1, ...profile(0) });

/** A peer checks only what was sent, and assigns it. bindwell checks the stored values too. */
const patching = (check: Check): Middleware =>
  fromJson((sent) => {
    const result = check(sent);
    return Array.isArray(result) ? result : Object.assign(load(), result);
  });

const patchRow = routeRow({
  id: 'patch',
  title: 'a PATCH onto a stored object',
  inputs: rotating((n) => ({ name: `Renamed ${n}`, age: 20 + n, newsletter: false })).map(postJson),
  invalid: [postJson({ name: '', age: 2 })],
  padded: [postJson({ id: 2, city: 'Rome' })],
  ours: { bindwell: bound({ value: RequestBody(Profile, Valid(), { target: load }) }) },
  peers: {
    'JSON.parse + compiled Zod': patching(compiledCheck(zodProfile.partial())),
    'JSON.parse + Ajv': patching(ajvCheck({ ...ajvProfile, required: [] })),
  },
});

function put(n: number, body: object = profile(n)): Sent {
  const { headers, chunks } = postJson(body);
  const params = { team: `team-${n}`, id: String(n + 1) };
  const url = `/teams/${params.team}/people/${params.id}?notify=${n % 2 === 0}`;
  return { url, params, chunks, headers: { ...headers, 'x-request-id': `request-${n}`, 'x-version': '3' } };
}

/** Gathers all the arguments in one object, for one check. */
const gathering =
  (check: Check): Middleware =>
  (req, res, next) => {
    const { url, headers, params } = req as typeof req & { params: Record<string, string> };
    const { notify } = parseQuery(url!.slice(url!.indexOf('?') + 1));
    const [request, version] = [headers['x-request-id'], headers['x-version']];
    fromJson((body) => check({ team: params.team, id: params.id, request, version, notify, body }))(req, res, next);
  };

const positive = { type: 'integer', minimum: 1 };
const zodPositive = z.coerce.number().int().min(1);

const mixedRow = routeRow({
  id: 'mixed',
  title: 'path variables, headers, a parameter and a body',
  inputs: Array.from({ length: ROTATION }, (_, n) => put(n)),
  padded: [put(1, { ...profile(1), admin: true })],
  ours: {
    bindwell: bound({
      team: PathVariable(String, Length({ min: 1, max: 80 })),
      id: PathVariable(Int, Min(1)),
      request: RequestHeader(String, Length({ min: 1, max: 80 }), { name: 'X-Request-Id' }),
      version: RequestHeader(Int, Min(1), { name: 'X-Version' }),
      notify: RequestParam(Boolean),
      body: RequestBody(Profile, Valid()),
    }),
  },
  peers: {
    'JSON.parse + compiled Zod': gathering(
      compiledCheck(
        z.object({
          team: zodText,
          id: zodPositive,
          request: zodText,
          version: zodPositive,
          notify: z.stringbool(),
          body: zodProfile,
        }),
      ),
    ),
    'JSON.parse + Ajv': gathering(
      ajvCheck(
        ajvObject({
          team: ajvText,
          id: positive,
          request: ajvText,
          version: positive,
          notify: { type: 'boolean' },
          body: ajvProfile,
        }),
      ),
    ),
  },
});

export const editRows: Row[] = [patchRow, mixedRow];
