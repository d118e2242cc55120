import { PrismaPg } from '@prisma/adapter-pg';
import { Int } from 'bindwell';
import { type Prisma, PrismaClient } from '../generated/prisma-client/client.js';
import { byId } from './lookups.js';

export const prisma = new PrismaClient({ adapter: new PrismaPg({ connectionString: process.env.DATABASE_URL }) });

export type Author = Prisma.AuthorModel;
export type Tag = Prisma.TagModel;
export type Book = Omit<Prisma.BookModel, 'price' | 'published' | 'settings'> & {
  price: string;
  published: string;
  settings: object;
  author: Author;
  tags: Tag[];
};

export const Id = Int;
export const AuthorById = byId('Author', (id) => prisma.author.findUnique({ where: { id: Number(id) } }));
export const TagById = byId('Tag', (id) => prisma.tag.findUnique({ where: { id: Number(id) } }));
