import { type Constraint, type ConstraintOptions, constraintFactory } from '../declarations/constraint.js';
import { File } from '../types/file.js';
import { type Bounds, boundsMessage, checkedBounds, unbounded } from './sizes.js';

/** A stored object holds the path or the key of an earlier upload, which was checked when it came. */
const isStoredPath = (value: unknown): boolean => typeof value === 'string';

/** The size of the upload, in bytes, must be within the bounds. `FileSize(n)` gives the most. */
export const FileSize = /* @__PURE__ */ constraintFactory<File, Bounds, 'max'>({
  name: 'FileSize',
  main: 'max',
  defaults: unbounded,
  fits: ['File'],
  implies: File,
  message: (bounds) => boundsMessage('FileSize', bounds),
  test(bounds) {
    const [min, max] = checkedBounds(bounds);
    return (value) => (value instanceof Blob ? value.size >= min && value.size <= max : isStoredPath(value));
  },
});

function accepts(wanted: string, file: File): boolean {
  if (wanted.startsWith('.')) return file.name.toLowerCase().endsWith(wanted);
  const type = file.type.split(';')[0]!.trim();
  return wanted === '*/*' || (wanted.endsWith('/*') ? type.startsWith(wanted.slice(0, -1)) : type === wanted);
}

type FileTypes = string | readonly string[];

/** The type that the client gave the upload must be one of these: `image/png`, `image/*` or an ending such as `.csv`. */
export const FileType: {
  (types: FileTypes, options?: ConstraintOptions): Constraint<File>;
  (options: { readonly types: FileTypes } & ConstraintOptions): Constraint<File>;
} = /* @__PURE__ */ constraintFactory<File, { readonly types: FileTypes }, 'types'>({
  name: 'FileType',
  main: 'types',
  defaults: { types: undefined },
  fits: ['File'],
  implies: File,
  test({ types }) {
    const wanted = [types].flat().map((type) => String(type).toLowerCase());
    if (wanted.length === 0 || !wanted.every((type) => /^(?:\.\S+|[^\s/]+\/[^\s/]+)$/.test(type))) {
      throw new RangeError("types must be media types or endings, such as ['image/*', '.pdf'].");
    }
    return (value) => (value instanceof File ? wanted.some((type) => accepts(type, value)) : isStoredPath(value));
  },
});
