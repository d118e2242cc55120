import { importBuilt } from '../builds.js';
import { ajv } from '../contenders/ajv.js';
import { arkType } from '../contenders/arktype.js';
import { type Models, binderCheck } from '../contenders/bindwell.js';
import { typeBox } from '../contenders/typebox.js';
import { compiledZod } from '../contenders/zod.js';
import * as standard from '../models/decorated.js';
import * as inferred from '../models/inferred.js';
import * as undecorated from '../models/undecorated.js';
import { workloadNamed } from '../workloads.js';
import { type Row, callRow } from './row.js';

const dialects = {
  Model: inferred,
  defineModel: undecorated,
  standard,
  legacy: await importBuilt<Models>('legacy/models/decorated.js'),
  esbuild: await importBuilt<Models>('esbuild/models/decorated.js'),
  'esbuild, assigning fields': await importBuilt<Models>('esbuild-assigning/models/decorated.js'),
};

function parsedRow(id: string, title: string): Row {
  const { model, inputs, probes } = workloadNamed(id);
  const [check, type] = model === 'signUp' ? (['signUp', 'SignUp'] as const) : (['order', 'Order'] as const);
  const isInvalid = id === 'invalid';
  const ours = Object.entries(dialects).map(([name, models]) => [name, binderCheck(models[type])]);
  return callRow({
    id,
    title,
    inputs,
    isInvalid,
    invalid: probes,
    padded: isInvalid ? [] : [{ ...inputs[0], admin: true }],
    ours: Object.fromEntries(ours),
    peers: { ArkType: arkType[check], 'compiled Zod': compiledZod[check], Ajv: ajv[check], TypeBox: typeBox[check] },
  });
}

export const parsedRows = [
  parsedRow('flat', 'a parsed sign-up'),
  parsedRow('nested', 'a parsed order'),
  parsedRow('invalid', 'a parsed order with five errors, which are read'),
];
