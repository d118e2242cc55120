import { Field, NotBlank, defineModel } from 'bindwell';
import { Schema, model } from 'mongoose';
import { byId } from './lookups.js';

export { isValidObjectId } from 'mongoose';

const { Decimal128, Mixed, ObjectId } = Schema.Types;

const password = { type: String, set: (text: string) => `hash(${text})` };
export const Author = model('Author', new Schema({ name: String, password, role: String }));
export type Author = InstanceType<typeof Author>;
defineModel(Author, { name: NotBlank(), password: Field(String, { writeOnly: true }) });

export const Tag = model('Tag', new Schema({ name: String }));
export type Tag = InstanceType<typeof Tag>;

export const Book = model(
  'Book',
  new Schema({
    title: String,
    price: Decimal128,
    published: Date,
    checked: Date,
    settings: Mixed,
    secret: String,
    author: { type: ObjectId, ref: 'Author' },
    tags: [{ type: ObjectId, ref: 'Tag' }],
  }),
);
export type Book = InstanceType<typeof Book>;

export const Id = String;
export const AuthorById = byId<Author>('Author', (id) => Author.findById(id));
export const TagById = byId<Tag>('Tag', (id) => Tag.findById(id));
