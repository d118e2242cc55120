import { resolverFactory } from './definition.js';
import { namedInput, namesOf, refuseObjects } from './named-value.js';
import { encodedEntry } from './percent-decoding.js';

/** One cookie. */
export const CookieValue = resolverFactory({
  name: 'CookieValue',
  in: 'cookie',
  verify: refuseObjects('CookieValue'),
  read(request, argument) {
    const sent = namesOf(argument).flatMap((name) => request.cookie(name) ?? []);
    return namedInput(
      sent.map((raw) => encodedEntry('', raw.replace(/^"([^]*)"$/, '$1'))),
      1,
      argument,
    );
  },
  describe: (operation, argument) => operation.parameter('cookie', argument),
});
