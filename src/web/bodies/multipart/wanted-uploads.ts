import type { Limits } from '../../../core/limits.js';

/** What is wanted under a key: a file, text or JSON, anything at all, or nothing. */
export type Wanted = 'file' | 'text' | 'any' | undefined;

/** Says what a route's arguments want under a key. */
export type Takes = (path: readonly string[]) => Wanted;

/** How a route reads a form. */
export interface FormOptions {
  readonly limits: Limits;
  /** Where files are written. Without it they stay in memory. */
  readonly uploads?: { readonly directory: string } | undefined;
  readonly takes: Takes;
}

/** Does nothing: a route decides by itself which files it keeps. */
export function announceUploads(_takes: Takes): void {}
