export type { Reply } from '../exchange.js';
