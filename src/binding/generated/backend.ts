import { generatesCode } from '../../core/code-generation.js';
import { type Backend, backend as interpreter } from '../backend.js';
import { generateBeanConverter } from './bean.js';
import { earlyChecksOf, splitChecks } from './early-checks.js';
import { generateListConverter } from './list.js';
import { generateRootConverter } from './value.js';

const generator: Backend = {
  root: generateRootConverter,
  bean: generateBeanConverter,
  list: generateListConverter,
  beanChecks: earlyChecksOf,
  split: splitChecks,
};

/** The generator wherever code may be generated, and else the interpreter. */
export const backend = (): Backend => (generatesCode() ? generator : interpreter());
