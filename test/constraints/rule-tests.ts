import { findDeclaration } from '../../src/declarations/annotation.js';

/** The test of a built-in rule, for properties that call it thousands of times. */
export function testOf(rule) {
  const { constraint, attributes } = findDeclaration(rule);
  return constraint.test(attributes, { where: 'value' });
}
