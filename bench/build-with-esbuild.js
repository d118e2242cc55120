// The decorated models as esbuild and tsx compile them, with each setting of useDefineForClassFields.
import { build } from 'esbuild';

for (const [folder, useDefineForClassFields] of [
  ['esbuild', true],
  ['esbuild-assigning', false],
]) {
  await build({
    entryPoints: ['bench/models/decorated.ts', 'bench/workloads.ts'],
    outdir: `bench/build/${folder}`,
    target: 'es2022',
    tsconfigRaw: { compilerOptions: { useDefineForClassFields } },
  });
}
