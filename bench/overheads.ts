import { type Class, RequestBody, Valid, createBinder, defineModel } from 'bindwell';
import { bind } from 'bindwell/express';
import { createAjv, signUpSchema } from './contenders/ajv.js';
import { contenderFor } from './contenders/bindwell.js';
import * as models from './models/decorated.js';
import { signUpMembers } from './models/undecorated.js';
import { figure, table } from './report.js';
import { heapAfterCollection, interleaved, loopOver, median } from './timing.js';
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

function declareAll(use: (type: Class) => unknown): void {
  for (let count = 0; count < 200; count++) {
    const type = defineModel(class {}, signUpMembers());
    use(type);
  }
}

function compileAll(): void {
  const ajv = createAjv();
  for (let count = 0; count < 200; count++) ajv.compile({ ...signUpSchema })(inputs[0]);
}

function mounting(): string[][] {
  const works = [
    () => declareAll((type) => bind({ body: RequestBody(type, Valid()) })),
    () => declareAll((type) => createBinder(type, Valid())(inputs[0])),
    compileAll,
  ];
  const rounds = Array.from({ length: 7 }, () =>
    works.map((work) => {
      const start = performance.now();
      work();
      return performance.now() - start;
    }),
  );
  const times = works.map((_, column) => median(rounds.map((round) => round[column]!)));
  return ['Declaring and mounting 200 DTOs', 'The same with a first use, which generates their code'].map(
    (name, row) => [name, `${figure(times[row]!)} ms, ${(times[row]! / times[2]!).toFixed(2)} of Ajv's time`],
  );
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
      ...mounting(),
      heapGrowth('The heap after a million binds', 1_000_000, (index) =>
        binder(index % 10 ? inputs[index & 63] : { age: `x${index}` }),
      ),
      heapGrowth('The heap after 200,000 different `Accept-Language` values', 200_000, (index) =>
        binder({}, { locale: `x${index}, de-${index};q=0.8` }),
      ),
    ],
  );
}
