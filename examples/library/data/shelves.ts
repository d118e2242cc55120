import { type ConversionContext, Int, Model, defineType } from 'bindwell';
import { database, rowReader } from './database.js';

export class Shelf extends Model({ id: Int, genre: String }) {}

const toShelf = rowReader(Shelf);

export const shelves = {
  all: (): Shelf[] => database.all('SELECT * FROM shelves ORDER BY id').map(toShelf),

  async find(id: string): Promise<Shelf | undefined> {
    const row = database.get('SELECT * FROM shelves WHERE id = ?', [id]);
    return row ? toShelf(row) : undefined;
  },
};

/** A request sends a shelf's id, and the handler gets the shelf. An id that no shelf has is an error of that field. */
export const ShelfById = defineType({
  name: 'Shelf',
  async: true,
  convert: (id, { controller }: ConversionContext<unknown, { data: { shelves: typeof shelves } }>) =>
    controller.data.shelves.find(id),
  print: (shelf) => String(shelf.id),
  jsonSchema: { type: 'integer', description: 'The id of a shelf.', examples: [1] },
});
