import * as entities from './build/entities/prisma.js';
import * as recipe from './build/generated/prisma.js';
import { testRecipe } from './support/every-orm.js';
import { postgres } from './support/postgres.js';

const { prisma } = entities;

const create = ({ author, tags, published, settings, ...columns }) =>
  prisma.book.create({
    data: {
      ...columns,
      published: new Date(published),
      settings: { ...settings },
      authorId: author.id,
      tags: { connect: tags.map(({ id }) => ({ id })) },
    },
  });

testRecipe({ entities, recipe, database: postgres, create, close: () => prisma.$disconnect() });
