import { getOrSet } from '../core/cache.js';
import { sentNames } from '../model/model-fields.js';
import { type Step, isFieldStep, isModelField, parsePath } from './property-path.js';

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
  /** Tells it from the other states of the same patterns. */
  readonly id: number;
  private readonly next = new Map<string, PathMatch>();
  private readonly unions = new Map<PathMatch, PathMatch>();
  /** The characters that a pattern is waiting for. All others lead to the same state. */
  private expected: ReadonlySet<string> | undefined;

  private constructor(
    /** What is left of each pattern that can still match. */
    readonly rests: readonly string[],
    private readonly known: Map<string, PathMatch>,
    private readonly ignoresCase: boolean,
  ) {
    this.id = known.size + 1;
  }

  static of(patterns: readonly string[], { ignoresCase = false } = {}): PathMatch {
    const dotted = patterns.map((pattern) =>
      parsePath(pattern)
        .map(({ name }) => `.${name || '*'}`)
        .join(''),
    );
    const rests = ignoresCase ? dotted.map((pattern) => pattern.toLowerCase()) : dotted;
    return new PathMatch([], new Map(), ignoresCase).with(rests);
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
    return getOrSet(this.known, JSON.stringify(all), () => new PathMatch(all, this.known, this.ignoresCase));
  }

  private afterCharacter(given: string): PathMatch {
    this.expected ??= new Set(this.rests.map(([first = '']) => first));
    const character = this.expected.has(given) ? given : '';
    let next = this.next.get(character);
    if (!next) {
      const stars = this.rests.filter((rest) => rest.startsWith('*'));
      const moved = this.rests.filter((rest) => character !== '' && character !== '*' && rest.startsWith(character));
      next = this.with([...stars, ...moved.map((rest) => rest.slice(character.length))]);
      this.next.set(character, next);
    }
    return next;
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
  private afterWireName(wireName: string): PathMatch {
    return parsePath(wireName).reduce<PathMatch>(
      (match, { name }, index) => (index > 0 && match.matches ? match : match.afterName(name)),
      this,
    );
  }

  or(other: PathMatch): PathMatch {
    if (other === this || !other.isOpen) return this;
    if (!this.isOpen) return other;
    return getOrSet(this.unions, other, () => this.with([...this.rests, ...other.rests]));
  }

  /** For a name that a pattern may have or leave out. */
  perhapsAfter(name: string): PathMatch {
    return this.afterName(name).or(this);
  }

  /** A field goes by its property's name and by each on the wire. A pattern may leave out an index, but not the key of a map. */
  after(step: Step): PathMatch {
    if (!this.isOpen) return this;
    if (typeof step === 'number') return this.perhapsAfter(String(step));
    if (!isFieldStep(step)) return this.afterName(step.key);
    const names = isModelField(step) ? sentNames(step) : [];
    return names.reduce((match, name) => match.or(this.afterWireName(name)), this.afterName(step.property));
  }
}
