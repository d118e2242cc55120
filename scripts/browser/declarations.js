// Finds the top-level declarations that the tables of the browser build name.
import { readFileSync, readdirSync } from 'node:fs';
import { resolve } from 'node:path';

const declarations = readdirSync('src', { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .flatMap((file) => {
    const path = resolve('src', file);
    const found = readFileSync(path, 'utf8').matchAll(/^(?:export )?(?:const|class|(?:async )?function) (\w+)/gm);
    return [...new Set([...found].map(([, name]) => name))].map((name) => ({ path, name }));
  });

/** Every declaration in a folder of src, as `{ path, name }`. */
export const declarationsIn = (folder) => declarations.filter(({ path }) => path.startsWith(resolve('src', folder)));

/** The one declaration of a name, so that a rename in src fails the build and not a page. */
export function declarationOf(name) {
  const found = declarations.filter((declaration) => declaration.name === name);
  if (found.length === 1) return found[0];
  throw new Error(`scripts/browser names ${name}, but src has ${found.length} declarations of that name.`);
}
