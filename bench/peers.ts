import assert from 'node:assert/strict';
import { cpSync, rmSync } from 'node:fs';
import { built, importBuilt } from './builds.js';
import { ajv } from './contenders/ajv.js';
import { arkType } from './contenders/arktype.js';
import { type Models, contenderFor } from './contenders/bindwell.js';
import { straightLine } from './contenders/straight-line.js';
import { typeBox } from './contenders/typebox.js';
import { valibot } from './contenders/valibot.js';
import { compiledZod, zod } from './contenders/zod.js';
import * as decorated from './models/decorated.js';
import { outcomeOf } from './outcome.js';
import { figure, table } from './report.js';
import { interleaved, loopOver } from './timing.js';
import { type Contender, workloads } from './workloads.js';

const standard = contenderFor(decorated);

/** A second copy of the package, told not to generate code, so that it takes turns with the others. */
async function loadInterpreted(): Promise<Contender> {
  rmSync(built('interpreted'), { recursive: true, force: true });
  for (const name of ['dist', 'package.json'])
    cpSync(built(`../../${name}`), built(`interpreted/${name}`), { recursive: true });
  cpSync(built('standard'), built('interpreted/bench'), { recursive: true });
  standard.signUp({});
  process.env.BINDWELL_INTERPRET = '1';
  const copy = await importBuilt<{ contenderFor: typeof contenderFor }>('interpreted/bench/contenders/bindwell.js');
  const contender = copy.contenderFor(await importBuilt<Models>('interpreted/bench/models/decorated.js'));
  contender.signUp({});
  delete process.env.BINDWELL_INTERPRET;
  return contender;
}

export async function measurePeers(): Promise<string> {
  const contenders = Object.entries<Partial<Contender>>({
    bindwell: standard,
    'bindwell, interpreted': await loadInterpreted(),
    ArkType: arkType,
    'Zod, compiled': compiledZod,
    Ajv: ajv,
    TypeBox: typeBox,
    Zod: zod,
    Valibot: valibot,
    'class-validator': (await importBuilt<{ contender: Contender }>('legacy/legacy/class-validator.js')).contender,
    'straight-line code': straightLine,
  });
  for (const { model, inputs, probes } of workloads) {
    for (const input of [...inputs, ...probes]) {
      const wanted = outcomeOf(straightLine[model], input);
      for (const [name, { [model]: check }] of contenders)
        if (check) assert.deepEqual(outcomeOf(check, input), wanted, `${name} differs on ${JSON.stringify(input)}`);
    }
  }
  const columns: Map<string, string>[] = [];
  for (const { model, inputs } of workloads) {
    const able = contenders.filter(([, contender]) => contender[model]);
    const times = await interleaved(able.map(([, contender]) => loopOver(contender[model]!, inputs)));
    columns.push(new Map(able.map(([name], index) => [name, figure(times[index]!)])));
  }
  return table(
    ['µs for one input', ...workloads.map(({ name }) => name)],
    contenders.map(([name]) => [name, ...columns.map((column) => column.get(name) ?? '–')]),
  );
}
