import {
  ExceptionHandler,
  Field,
  MethodArgumentNotValidError,
  ModelAttribute,
  Pageable,
  Params,
  PathVariable,
  RequestMapping,
  RequestParam,
  GetMapping,
  defineResolver,
  defineType,
  redirect,
} from 'bindwell';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { controllerWith, objectWith, targets, warnings } from '../support/controllers.js';

class Pet {
  @Field(String) name;
  @Field(String) nick;
}

describe.each(targets)('$name', (host) => {
  test('a target, a resolver and a converter each get their own controller', async () => {
    const Shop = defineResolver({ name: 'Shop', resolve: (_request, { controller }) => controller.shop });
    const Lookup = defineType({
      name: 'Lookup',
      async: true,
      convert: async (id, { controller }) => controller.shop + id,
    });
    const params = Params({
      shop: Shop(),
      found: RequestParam(Lookup),
      pet: ModelAttribute(Pet, { target: (_request, { controller }) => ({ name: controller.shop }) }),
    });
    const find = [GetMapping('/'), params, (shop, found, pet) => [shop, found, pet.name]];
    const send = await host.serve(['a', 'b'].map((shop) => Object.assign(controllerWith({ find }, shop), { shop })));
    expect([(await send('/a?found=1')).body, (await send('/b?found=2')).body]).toEqual([
      ['a', 'a1', 'a'],
      ['b', 'b2', 'b'],
    ]);
  });

  test.each([
    [[undefined, undefined, undefined], { name: 'a', nick: null }],
    [['omit', undefined, undefined], { name: 'a' }],
    [[undefined, 'omit', undefined], { name: 'a' }],
    [[undefined, undefined, 'omit'], { name: 'a' }],
    [['omit', undefined, 'keep'], { name: 'a', nick: null }],
  ])('nulls of %j on mount, controller and mapping', async ([outer, middle, nulls], wanted) => {
    const pet = () => ({ name: 'a', nick: null });
    const members = {
      typed: [GetMapping('/typed', { nulls, returns: Pet }), pet],
      streamed: [
        GetMapping('/streamed', { nulls }),
        async function* () {
          yield pet();
        },
      ],
    };
    const send = await host.serve(controllerWith(members, '', { nulls: middle }), { nulls: outer });
    expect([(await send('/typed')).body, (await send('/streamed')).body]).toEqual([wanted, [wanted]]);
  });
});

class Refused extends Error {}

/** From the most specific to the least, each with the same path as a RegExp. */
const paths = new Map([
  ['/p/new', /^\/p\/new$/],
  ['/p/{id}_x', /^\/p\/(?<id>[^/]+)_x$/],
  ['/p/{id:\\d+}', /^\/p\/(?<id>\d+)$/],
  ['/p/{id}', /^\/p\/(?<id>[^/]+)$/],
  ['/p/{*id}', /^\/p(?:\/(?<id>.+))?$/],
]);
const FORM = 'application/x-www-form-urlencoded';
const maybe = (...values) => fc.constantFrom(undefined, ...values);

const mappings = fc.record({
  path: fc.subarray([...paths.keys()], { minLength: 1, maxLength: 2 }),
  method: fc.subarray(['GET', 'POST'], { minLength: 1 }),
  consumes: maybe(undefined, FORM, 'application/json'),
  produces: maybe(undefined, 'application/json', 'application/hal+json'),
  params: maybe('a', '!a'),
  headers: maybe(undefined, 'x-b'),
  nulls: maybe('omit'),
  does: fc.constantFrom('return', 'return', 'throw', 'redirect'),
  handles: fc.boolean(),
});

const requests = fc.record({
  path: fc.constantFrom('/p', '/p/new', '/p/7', '/p/7_x', '/p/a', '/p/a/b', '/q'),
  body: maybe(FORM, 'application/json'),
  accept: maybe('application/json', 'application/hal+json', 'text/html'),
  a: fc.boolean(),
  b: fc.boolean(),
  page: fc.constantFrom('2', '2', 'x'),
});

function controllerFor({ path, does, handles, ...options }, index) {
  function answer(id, paging) {
    if (does === 'throw') throw new Refused(String(index));
    return does === 'redirect' ? redirect(`/${index}`) : { index, id, offset: paging.offset, nothing: null };
  }
  const params = Params({ id: PathVariable(String, { required: false }), paging: Pageable({ size: 5 }) });
  const own = [ExceptionHandler(Error, { status: 409 }), () => ({ index })];
  return controllerWith({ answer: [RequestMapping(path, options), params, answer], ...(handles && { own }) });
}

const advice = [
  objectWith({
    refused: [ExceptionHandler(Refused, { status: 410 }), ({ message }) => ({ index: Number(message) })],
    invalid: [ExceptionHandler(MethodArgumentNotValidError, { status: 422 }), () => ({})],
  }),
];

/** The conditions in the order in which they are tried, each with the status for a request that none meets. */
const conditions = [
  [415, ({ consumes }, { body }) => !consumes || !body || consumes === body],
  [406, ({ produces }, { accept }) => !produces || !accept || produces === accept],
  [400, ({ params, headers }, { a, b }) => (!params || (params === 'a') === a) && (!headers || b)],
];

/** Every answer that the manual allows: those of the mappings that fit on the most specific path, or else a refusal. */
function allowedAnswers(all, request) {
  let refusal;
  for (const [path, regex] of paths) {
    const match = regex.exec(request.path);
    let left = all.filter(
      (one) => match && one.path.includes(path) && one.method.includes(request.body ? 'POST' : 'GET'),
    );
    const first = left[0];
    for (const [status, isMet] of first ? conditions : []) {
      left = left.filter((one) => isMet(one, request));
      if (left.length === 0) refusal ??= first.handles ? { status: 409 } : { status };
    }
    const hasParams = left.some(({ params }) => params);
    const best = left.filter(({ params }) => Boolean(params) === hasParams);
    if (best.length > 0) return best.map((one) => answerOf(one, all.indexOf(one), request, match.groups?.id));
  }
  return [refusal ?? { status: 404 }];
}

function answerOf({ does, handles, nulls, produces }, index, { page }, id) {
  if (page === 'x') return { status: handles ? 409 : 422 };
  if (does === 'throw') return { status: handles ? 409 : 410 };
  if (does === 'redirect') return { status: 303, location: `/${index}` };
  const body = { index, id, offset: 10, ...(!nulls && { nothing: null }) };
  return { status: 200, type: `${produces ?? 'application/json'}; charset=utf-8`, body };
}

async function answerTo(send, { path, body, accept, a, b, page }) {
  const sent = `page=${page}${a ? '&a' : ''}`;
  const headers = { ...(accept && { accept }), ...(b && { 'x-b': '1' }) };
  const answer = await (body === FORM
    ? send(path, { form: sent, headers })
    : send(`${path}?${sent}`, { json: body && {}, headers }));
  const { status } = answer;
  if (status === 200) return { status, type: answer.headers['content-type'], body: answer.body };
  return { status, location: answer.headers.location };
}

test('paths, methods, conditions, handlers, Pageable and nulls give one answer on every host', async () => {
  warnings();
  const setUps = fc.array(mappings, { minLength: 1, maxLength: 6, size: 'max' });
  await fc.assert(
    fc.asyncProperty(setUps, fc.array(requests, { minLength: 8, maxLength: 8 }), async (all, sent) => {
      const servers = await Promise.all(targets.map((host) => host.serve(all.map(controllerFor), { advice })));
      for (const request of sent) {
        const answers = await Promise.all(servers.map((send) => answerTo(send, request)));
        expect(allowedAnswers(all, request)).toContainEqual(answers[0]);
        expect(answers).toEqual(answers.map(() => answers[0]));
      }
    }),
    { seed: 20, numRuns: 40, endOnFailure: true },
  );
});
