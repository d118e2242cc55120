import { RequestBody, Valid, createBinder, defineModel } from 'bindwell';
import { contenderFor } from './contenders/bindwell.js';
import { compiledCheck, zodSignUp } from './contenders/zod.js';
import * as models from './models/decorated.js';
import { signUpMembers } from './models/undecorated.js';
import { figure, table } from './report.js';
import { postJson, serve } from './requests/host.js';
import { bound, fromJson } from './requests/middleware.js';
import { heapAfterCollection, interleaved, loopOver, median, now } from './timing.js';
import { workloads } from './workloads.js';

const { inputs } = workloads[0]!;

async function methodCall(): Promise<string[]> {
  const ids = [1, 2, 3, 4];
  const greeter = new models.Greeter();
  const plain = { greet: (id: number, name: string): number => id + name.length };
  const [checked, unchecked, flat] = await interleaved([
    loopOver((id) => greeter.greet(id, 'name'), ids),
    loopOver((id) => plain.greet(id, 'name'), ids),
    loopOver(contenderFor(models).signUp, inputs),
  ]);
  const added = checked! - unchecked!;
  return [
    'What two rules add to a method call',
    `${figure(added)} µs, ${(added / flat!).toFixed(2)} of the flat workload`,
  ];
}

const MODELS = 300;
const request = postJson(inputs[0]);

/** The first request generates a route's code. */
const declareAndUse = (): Promise<unknown> =>
  serve(bound({ body: RequestBody(defineModel(class {}, signUpMembers()), Valid()) }), request);

const declareAndUseZod = (): Promise<unknown> => serve(fromJson(compiledCheck(zodSignUp())), request);

async function timeOf(work: () => Promise<unknown>): Promise<number> {
  const start = now();
  for (let count = 0; count < MODELS; count++) await work();
  return now() - start;
}

async function startUp(): Promise<string[]> {
  const rounds: number[][] = [];
  while (rounds.length < 7) rounds.push([await timeOf(declareAndUse), await timeOf(declareAndUseZod)]);
  const [time, ratio] = [rounds.map(([ours]) => ours!), rounds.map(([ours, zod]) => ours! / zod!)].map(median);
  return [
    `Declaring, mounting and first use of ${MODELS} models`,
    `${figure(time!)} ms, ${ratio!.toFixed(2)} of compiled Zod's time`,
  ];
}

function heapGrowth(name: string, count: number, work: (index: number) => unknown): string[] {
  for (let index = 0; index < 20_000; index++) work(-index);
  const before = heapAfterCollection();
  for (let index = 0; index < count; index++) work(index);
  const after = heapAfterCollection();
  return [name, `${(after / before).toFixed(2)} of its size before`];
}

export async function measureOverheads(): Promise<string> {
  const binder = createBinder(models.SignUp, Valid());
  return table(
    ['cost', 'result'],
    [
      await methodCall(),
      await startUp(),
      heapGrowth('The heap after a million binds', 1_000_000, (index) =>
        binder(index % 10 ? inputs[index & 63] : { age: `x${index}` }),
      ),
      heapGrowth('The heap after 200,000 different `Accept-Language` values', 200_000, (index) =>
        binder({}, { locale: `x${index}, de-${index};q=0.8` }),
      ),
    ],
  );
}
