import assert from 'node:assert/strict';
import { Field, Int, Valid, createBinder } from 'bindwell';
import { selected } from '../options.js';
import { figure, table } from '../report.js';
import { loopOverRequests, serve } from '../requests/host.js';
import { type Loop, geometricMean, interleaved, loopOver } from '../timing.js';
import { ROTATION, rotating } from '../workloads.js';
import { person, personWith } from './base.js';
import { controllerFeatures, plainController } from './controllers.js';
import { type ModelFeature, modelFeatures, plainModel } from './models.js';
import { type RouteFeature, plainRoute, routeFeatures } from './routes.js';

interface Timed {
  readonly id: string;
  readonly loop: Loop;
}

/** With only one model in a process, the engine would specialise the shared code for it. */
function warmOtherModels(): void {
  for (let model = 0; model < 100; model++) {
    const bind = createBinder(personWith({ [`field${model}`]: Field(Int) }), Valid());
    for (let n = 0; n < 500; n++) bind(n % 10 ? person(n) : { age: 'x' });
  }
}

function timedModel({ id, bind, sent }: ModelFeature): Timed {
  const inputs = rotating(sent);
  for (const input of inputs) assert.equal(bind(input).hasErrors(), false, id);
  assert.ok(bind({ ...inputs[0], age: 'old' }).hasErrors(), id);
  return { id, loop: loopOver((input) => bind(input).hasErrors(), inputs) };
}

async function timedRoute({ id, middleware, sent }: RouteFeature): Promise<Timed> {
  const requests = Array.from({ length: ROTATION }, (_, n) => sent(n));
  for (const request of requests) assert.equal((await serve(middleware, request)).statusCode, 200, id);
  return { id, loop: loopOverRequests(middleware, requests) };
}

/** Each feature against a plain class, the slowest first. */
export async function measureFeatures(): Promise<string> {
  warmOtherModels();
  const model = timedModel(plainModel);
  async function routesAgainst(base: RouteFeature, features: readonly RouteFeature[], from: string) {
    const plain = await timedRoute(base);
    return (await Promise.all(features.map(timedRoute))).map((one) => ({ ...one, plain, from }));
  }
  const rows = [
    ...modelFeatures.map((one) => ({ ...timedModel(one), plain: model, from: 'a parsed value' })),
    ...(await routesAgainst(plainRoute, routeFeatures, 'a request')),
    ...(await routesAgainst(plainController, controllerFeatures, 'a controller')),
  ];
  const results = [];
  for (const { id, from, loop, plain } of selected(rows)) {
    const [time, plainTime] = await interleaved([loop, plain.loop], 11);
    results.push({ id, from, time: time!, ratio: time! / plainTime! });
  }
  const cells = results
    .toSorted((a, b) => b.ratio - a.ratio)
    .map(({ id, from, time, ratio }) => [id, from, figure(time), `${figure(ratio)}×`]);
  const mean = figure(geometricMean(results.map(({ ratio }) => ratio)));
  return `${table(['feature', 'from', 'µs', 'of a plain class'], cells)}\n\nThe geometric mean is ${mean}×.`;
}
