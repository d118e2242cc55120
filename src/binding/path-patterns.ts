import { type FieldStep, type Step, isFieldStep, parsePath } from '../model/property-path.js';

/** `*` may also stand for no text at all. */
function withStarsSkipped(rests: readonly string[]): string[] {
  const all = new Set(rests);
  for (const rest of all) if (rest.startsWith('*')) all.add(rest.slice(1));
  return [...all].toSorted();
}

/**
 * How far a path has got in matching patterns such as `lines[*].price`. Each step reads only its own key, and never the
 * whole path again, so that matching takes linear time however long the keys are.
 */
export class PathMatch {
  private readonly next = new Map<string, PathMatch>();

  private constructor(
    /** What is left of each pattern that can still match. */
    private readonly rests: readonly string[],
    private readonly known: Map<string, PathMatch>,
    private readonly ignoresCase: boolean,
  ) {}

  static of(patterns: readonly string[], ignoresCase = false): PathMatch {
    const dotted = patterns.map((pattern) =>
      parsePath(pattern)
        .map(({ name }) => `.${name || '*'}`)
        .join(''),
    );
    return new PathMatch(ignoresCase ? dotted.map((pattern) => pattern.toLowerCase()) : dotted, new Map(), ignoresCase);
  }

  get matches(): boolean {
    return this.rests[0] === '';
  }

  /** Whether this path, or one below it, can match. */
  get isOpen(): boolean {
    return this.rests.length > 0;
  }

  private with(rests: readonly string[]): PathMatch {
    const all = withStarsSkipped(rests);
    const key = JSON.stringify(all);
    return this.known.get(key) ?? this.known.set(key, new PathMatch(all, this.known, this.ignoresCase)).get(key)!;
  }

  private afterCharacter(character: string): PathMatch {
    if (!this.next.has(character)) {
      const rests = this.rests.flatMap((rest) =>
        rest.startsWith('*') ? rest : rest.startsWith(character) ? rest.slice(character.length) : [],
      );
      this.next.set(character, this.with(rests));
    }
    return this.next.get(character)!;
  }

  private afterName(name: string): PathMatch {
    let match = this.afterCharacter('.');
    for (const character of this.ignoresCase ? name.toLowerCase() : name) {
      if (!match.isOpen) break;
      match = match.afterCharacter(character);
    }
    return match;
  }

  /** A wire name such as `page[size]` is a path of its own, and a pattern for its start covers it. */
  private afterWireName({ wireName, type }: FieldStep): PathMatch {
    const names = type ? parsePath(wireName).map(({ name }) => name) : [wireName];
    return names.reduce<PathMatch>(
      (match, name, index) => (index > 0 && match.matches ? match : match.afterName(name)),
      this,
    );
  }

  or(other: PathMatch): PathMatch {
    return other === this || !other.isOpen ? this : this.isOpen ? this.with([...this.rests, ...other.rests]) : other;
  }

  /** For a name that a pattern may have or leave out. */
  perhapsAfter(name: string): PathMatch {
    return this.afterName(name).or(this);
  }

  /** A field goes by its wire name and by its property's. A pattern may leave out an index, but not the key of a map. */
  after(step: Step): PathMatch {
    if (!this.isOpen) return this;
    if (typeof step === 'number') return this.perhapsAfter(String(step));
    return isFieldStep(step) ? this.afterWireName(step).or(this.afterName(step.property)) : this.afterName(step.key);
  }
}
