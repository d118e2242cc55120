import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, test } from 'vitest';

const below = {
  model: [],
  messages: [],
  constraints: ['model'],
  validation: ['model', 'messages'],
  method: ['model', 'messages', 'constraints', 'validation'],
  binding: ['model', 'messages', 'constraints', 'validation'],
  web: ['model', 'messages', 'constraints', 'validation', 'method', 'binding'],
  schema: ['model', 'messages', 'constraints', 'validation', 'method', 'binding', 'web'],
};

function importsOf(folder) {
  const files = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => join(folder, name));
  return files.flatMap((file) =>
    [...readFileSync(file, 'utf8').matchAll(/^(?:import|export|\}).*?'([^']+)';$/gm)]
      .filter(([line]) => /^import '|from '/.test(line))
      .map(([, target]) =>
        target.startsWith('.') ? relative('src', join(dirname(file), target)).split(/[/\\]/)[0] : `package ${target}`,
      ),
  );
}

test.each(Object.entries(below))('src/%s imports only from the layers below it, and from no host', (layer, allowed) => {
  const found = importsOf(join('src', layer));
  expect(found).toContain(layer);
  expect(
    found.filter((one) =>
      one.startsWith('package') ? /express|koa/.test(one) : one !== layer && !allowed.includes(one),
    ),
  ).toEqual([]);
});

test('the adapters import only from web', () => {
  expect(new Set(importsOf('adapters').filter((one) => !one.startsWith('package')))).toEqual(new Set(['web']));
});
