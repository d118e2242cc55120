import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';

const ORMS = ['TypeORM', 'Sequelize', 'Mongoose', 'MikroORM', 'Drizzle', 'Prisma'];

function blocksUnder(page, heading) {
  const section = page.split(/^## /m).find((text) => text.startsWith(`${heading}\n`));
  return [...section.matchAll(/^```typescript\n([^]*?)^```/gm)].map(([, code]) => code);
}

/** Makes a module of each recipe in docs/orms.md, with the page's classes and route, and the imports that it leaves out. */
export function writeRecipes() {
  const page = readFileSync('../../../docs/orms.md', 'utf8');
  const [classes, route] = blocksUnder(page, 'The route');
  mkdirSync('generated', { recursive: true });
  for (const orm of ORMS) {
    const name = orm.toLowerCase();
    const [recipe] = blocksUnder(page, orm);
    const hasAssign = recipe.includes('const assign');
    const entities = readFileSync(`entities/${name}.ts`, 'utf8');
    const exported = [...entities.matchAll(/^export (?:(?:const|class|type) (\w+)|\{ (\w+) \})/gm)];
    const parts = [
      `import { Decimal, Field, Int, ListOf, LocalDate, NotBlank, Nullable, Past, PathVariable, Positive } from 'bindwell';
      import { RequestBody, RequiredByDefault, Size, Valid, toJson } from 'bindwell';
      import { bind } from 'bindwell/express';
      import express from 'express';
      import { ${[...new Set(exported.map(([, own, other]) => own ?? other))]} } from '../entities/${name}.js';
      const app = express.Router();`,
      classes,
      recipe,
      hasAssign ? route : route.replace(', assign }', ' }'),
      `export { BookFields, Settings, app, find, save${hasAssign ? ', assign' : ''} };`,
    ];
    writeFileSync(`generated/${name}.ts`, parts.join('\n'));
  }
}
