// The engine refers to code that it can only reach once the program has used a certain feature, and a bundler cannot
// see that. In the browser build such a declaration has no value until one of the feature's ways in gets its own.
import { declarationOf } from './declarations.js';

/** `waysIn` must have everything that can lead to a call of one of the `parts`. */
const FEATURES = [
  {
    // Rules that have a `check` or a `quorum`. Only they can be async.
    waysIn: ['defineConstraint', 'Check', 'AnyOf', 'AllOf', 'NoneOf', 'readClassValidator'],
    parts: ['runCheck', 'queueCheck', 'TaskQueue', 'settle', 'visitRest', 'withParts'],
  },
  { waysIn: ['groupSequence', 'GroupSequence'], parts: ['walkTracks', 'sequenceWalk'] },
  // The options format, epoch and locale, of a field or of a route's argument.
  { waysIn: ['Field', 'planArgument'], parts: ['dateFormat', 'epochUnit', 'numberLocale'] },
  { waysIn: ['DataBinder'], parts: ['suppressedPaths', 'RecentlyUsed'] },
];

/** The function that gives an optional part its value. */
export const loaderOf = (name) => `load_${name}`;

/** Every optional part, as `{ path, name }`. */
export const optionalParts = FEATURES.flatMap(({ parts }) => parts.map(declarationOf));

/** For each way in and each of its parts: the `code` that loads the part, which calls what it `imports` from a module. */
export const loadingEffects = FEATURES.flatMap(({ waysIn, parts }) =>
  waysIn.flatMap((wayIn) =>
    parts.map((part) => ({
      ...declarationOf(wayIn),
      code: `${loaderOf(part)}()`,
      imports: loaderOf(part),
      from: declarationOf(part).path,
    })),
  ),
);
