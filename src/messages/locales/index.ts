import { type BuiltInBundle, en } from './en.js';

export const builtInBundles: Readonly<Record<string, BuiltInBundle>> = { en };
