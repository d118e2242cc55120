import * as b from 'bindwell';
import { randomFrom } from './random.js';

/** How a program is written, in ways that must not matter. A style overrides some of these. */
const USUAL = {
  /** The name of the class that is declared as number `count`. */
  className: (count) => `Sent${count}`,
  /** Gets each function of the program before bindwell does. */
  wrap: (work) => work,
  /** More members for each class, and more annotations on it. */
  members: () => ({}),
  annotations: () => [],
  /** Gets each class before it is declared. */
  prepare(_type) {},
  /** The marker of an argument that is validated for `Default`. */
  marker: () => b.Valid(),
  /** Gets each argument's binder, with the route's options. */
  initBinder: undefined,
  /** Whether each request first goes to another route, which binds the same types in another way. */
  hasOtherRoute: false,
};

/** The choices and the state of one random program. A seed gives the same program in every style. */
export function authorOf(seed, style = {}) {
  const author = { ...randomFrom(seed), ...USUAL, ...style, lookups: 0, hasCreators: false };
  let classes = 0;
  author.named = (type) => {
    author.prepare(type);
    return Object.defineProperty(type, 'name', { value: author.className(++classes) });
  };
  return author;
}
