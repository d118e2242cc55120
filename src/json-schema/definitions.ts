import { getOrSet } from '../core/cache.js';
import { reachable } from '../core/values.js';
import type { JsonSchema } from '../declarations/constraint.js';

/** Copies JSON, with each `$ref` replaced by what `replace` gives for it. */
export const mapReferences = <T>(json: T, replace: (reference: string) => string): T =>
  JSON.parse(
    JSON.stringify(json, (key, value) => (key === '$ref' && typeof value === 'string' ? replace(value) : value)),
  );

/** Each `$ref` in some JSON. */
export function referencesIn(json: unknown): string[] {
  const found = new Set<string>();
  mapReferences(json, (reference) => (found.add(reference), reference));
  return [...found];
}

/** The named schemas of one document. */
export class Definitions {
  readonly schemas = new Map<string, JsonSchema>();
  private readonly names = new Map<unknown, Map<string, string>>();

  /** `base` is what a reference to one of them starts with. */
  constructor(readonly base: string) {}

  /** Refers to one variant of `owner`'s schema. The first call names it, as near to `wanted` as is free, and writes it. */
  define(owner: unknown, variant: string, wanted: string, write: () => JsonSchema): string {
    const names = getOrSet(this.names, owner, () => new Map());
    if (!names.has(variant)) {
      const name = this.freeName(wanted);
      names.set(variant, name);
      // The name is taken first, since the schema may lead back to itself.
      this.schemas.set(name, {});
      this.schemas.set(name, write());
    }
    return this.base + names.get(variant)!;
  }

  private freeName(wanted: string): string {
    const stem = wanted.replace(/[^\w.-]/g, '_') || 'Model';
    let name = stem;
    for (let count = 2; this.schemas.has(name); count++) name = `${stem}${count}`;
    return name;
  }

  /** The name of the definition that a reference leads to, or into. */
  nameIn(reference: string): string | undefined {
    return reference.startsWith(this.base) ? reference.slice(this.base.length).split('/')[0] : undefined;
  }

  /** The definition that a reference names. */
  find(reference: string): JsonSchema | undefined {
    return this.schemas.get(reference.slice(this.base.length));
  }

  /** The definitions that some JSON leads to, by their names. */
  reachedFrom(json: unknown): Record<string, JsonSchema> {
    const namesIn = (one: unknown): (string | undefined)[] => referencesIn(one).map((found) => this.nameIn(found));
    const reached = new Set(reachable(namesIn(json), (name) => namesIn(this.schemas.get(name!) ?? {})));
    return Object.fromEntries([...this.schemas].filter(([name]) => reached.has(name)));
  }
}
