import { isPlainObject, readProperty } from '../../core/values.js';
import type { Outline } from './schema-outline.js';

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;

/** A whole number that a `number` would round stays text, which the schema refuses or coerces by itself. */
function numberIn(text: string): number | undefined {
  const number = JSON_NUMBER.test(text) ? Number(text) : NaN;
  const isExact = /[.e]/i.test(text) ? Number.isFinite(number) : Number.isSafeInteger(number);
  return isExact ? number : undefined;
}

function structureIn(text: string): unknown {
  try {
    return /^\s*[[{]/.test(text) ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/** The alternatives of some outlines. `seen` ends a cycle of references. */
function alternativesOf(outlines: readonly Outline[], root: Outline, seen = new Set<Outline>()): Outline[] {
  return outlines.flatMap((outline) => {
    if (seen.has(outline)) return [];
    seen.add(outline);
    const { $ref, anyOf = outline.oneOf ?? outline.allOf } = outline;
    if (!$ref) return anyOf && !outline.type ? alternativesOf(anyOf, root, seen) : [outline];
    const target = $ref === '#' ? root : root.$defs?.[$ref.slice('#/$defs/'.length)];
    return alternativesOf([target ?? {}], root, seen);
  });
}

function typesOf(outline: Outline): readonly string[] {
  const values = 'const' in outline ? [outline.const] : outline.enum;
  if (outline.type) return [outline.type].flat();
  return values ? values.map((value) => (value === null ? 'null' : typeof value)) : ['any'];
}

/** What a schema takes at one place. A query or a form has only text, so it is given the types that JSON would have. */
export class TextShape {
  private readonly alternatives: readonly Outline[];
  private readonly types: ReadonlySet<string>;
  private readonly inside = new Map<string | number | undefined, TextShape>();

  constructor(
    private readonly root: Outline,
    private readonly outlines: readonly Outline[] = [root],
    /** All that have been made for the root. A recursive schema comes back to them, however deep the data is. */
    private readonly known: TextShape[] = [],
  ) {
    known.push(this);
    this.alternatives = alternativesOf(outlines, root);
    this.types = new Set(this.alternatives.flatMap(typesOf));
  }

  private get takesText(): boolean {
    return this.types.size === 0 || this.types.has('string') || this.types.has('any');
  }

  /** Whether it takes a list, and no text. */
  get isList(): boolean {
    return !this.takesText && this.types.has('array');
  }

  /** Whether it takes a list or an object, and no text. */
  get isStructure(): boolean {
    return this.isList || (!this.takesText && this.types.has('object'));
  }

  /** Gives what was sent as text the types that are wanted. What does not fit is left for the schema to refuse. */
  read(sent: unknown): unknown {
    if (typeof sent === 'string') return this.takesText ? sent : this.readText(sent);
    if (this.types.size === 0 || this.types.has('any')) return sent;
    if (Array.isArray(sent)) return sent.map((element, index) => this.element(index).read(element));
    if (!isPlainObject(sent)) return this.isList ? [sent] : sent;
    return Object.fromEntries(Object.entries(sent).map(([name, value]) => [name, this.member(name).read(value)]));
  }

  private readText(text: string): unknown {
    const { types } = this;
    const number = types.has('number') || types.has('integer') ? numberIn(text) : undefined;
    if (number !== undefined) return number;
    if (types.has('boolean') && (text === 'true' || text === 'false')) return text === 'true';
    const structure = this.isStructure ? structureIn(text) : undefined;
    if (structure && !Array.isArray(structure))
      return this.isList && !types.has('object') ? this.listOf(text) : structure;
    if (!this.isList) return text;
    return structure && !this.element(0).takesText ? structure : this.listOf(text);
  }

  /** A comma separates only where it cannot be part of an element. */
  private listOf(text: string): unknown[] {
    if (text === '') return [];
    const first = this.element(0);
    if (first.isList) return [[text]];
    const pieces = first.takesText || first.isStructure ? [text] : text.split(',').map((piece) => piece.trim());
    return pieces.map((piece, index) => this.element(index).read(piece));
  }

  private element(index: number): TextShape {
    const isDeclared = this.alternatives.some(({ prefixItems }) => prefixItems?.[index]);
    return this.at(isDeclared ? index : -1, ({ prefixItems, items }) => prefixItems?.[index] ?? items);
  }

  private member(name: string): TextShape {
    const declared = ({ properties = {} }: Outline) => readProperty(properties, name) as Outline | undefined;
    const key = this.alternatives.some(declared) ? name : undefined;
    return this.at(key, (outline) => declared(outline) ?? outline.additionalProperties);
  }

  private isOf(outlines: readonly Outline[]): boolean {
    return this.outlines.length === outlines.length && outlines.every((one, index) => one === this.outlines[index]);
  }

  /** Undeclared names and indexes share a key, so that a client cannot make the cache grow. */
  private at(key: string | number | undefined, find: (outline: Outline) => unknown): TextShape {
    let shape = this.inside.get(key);
    if (!shape) {
      const wanted = this.alternatives.map(find).filter(isPlainObject);
      const isWanted = (one: TextShape): boolean => one.isOf(wanted);
      shape = this.known.find(isWanted) ?? new TextShape(this.root, wanted, this.known);
      this.inside.set(key, shape);
    }
    return shape;
  }
}
