import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PathTree } from '../../src/paths/path-tree.js';
import { namedStep, parsePath, startsWithPath } from '../../src/paths/property-path.js';

const settings = { seed: 20_261_224, numRuns: 10_000 };

function byGrammar(path) {
  const pieces = [...path.matchAll(/\[(?:'([^']*)'|"([^"]*)"|([^\]]*))\]|(?:^|(?<!^)\.)([^.[]+)/gy)];
  if (pieces.map(([text]) => text).join('') !== path) return [{ name: path, inBrackets: false }];
  return pieces.map(([text, ...names]) => ({
    name: names.find((name) => name !== undefined),
    inBrackets: text[0] === '[',
  }));
}

test('a path is split as its grammar says', () => {
  const unit = fc.constantFrom('a', '0', '.', '.b', '[', ']', '[]', "'", '"', "['", "']", '["', '"]', '\n');
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 8 }), (path) => {
      expect(parsePath(path)).toEqual(byGrammar(path));
    }),
    settings,
  );
});

test('a tree of paths finds what comparing with each path finds', () => {
  const path = fc.array(fc.constantFrom(0, { key: '0' }, { key: '', position: 0 }, namedStep('a')), { maxLength: 3 });
  fc.assert(
    fc.property(fc.array(path, { maxLength: 4 }), path, fc.nat(3), (paths, sought, shortest) => {
      const tree = PathTree.of(paths.map((steps) => ({ steps })));
      expect(tree.hasAtOrUnder(sought)).toBe(paths.some((one) => startsWithPath(one, sought)));
      expect(tree.hasStartOf(sought, shortest)).toBe(
        paths.some((one) => one.length >= shortest && startsWithPath(sought, one)),
      );
    }),
    settings,
  );
});
