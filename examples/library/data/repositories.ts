import { books } from './books.js';
import { covers } from './covers.js';
import { loans } from './loans.js';
import { members } from './members.js';
import { shelves } from './shelves.js';

export const repositories = { books, covers, loans, members, shelves };

/** What each controller is given, and has as `data`. */
export type Repositories = typeof repositories;
