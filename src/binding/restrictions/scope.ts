import { lazy } from '../../core/lazy.js';
import type { ModelField } from '../../model/model.js';
import {
  type Segment,
  type Step,
  isFieldStep,
  isIndex,
  isModelField,
  parsePath,
  wireKey,
} from '../../model/property-path.js';
import { type ResolvedType, isSameType } from '../../model/resolved-type.js';
import { PathMatch } from './path-match.js';
import type { Restrictions } from './restrictions.js';

interface ScopeState {
  /** Absent where everything is allowed. */
  readonly allowed: PathMatch | undefined;
  readonly disallowed: PathMatch;
  /** What is left of each required path that leads through here. */
  readonly required: readonly (readonly Segment[])[];
  readonly converters: readonly {
    readonly index: number;
    readonly type: ResolvedType | undefined;
    readonly field: PathMatch | undefined;
  }[];
}

/** Whether a name in a required path stands for every element or key. */
export const isWildcard = ({ name }: Segment): boolean => name === '*';

function requiredAfter(path: readonly Segment[], step: Step): (readonly Segment[])[] {
  const [first] = path;
  if (!first) return [];
  if (isFieldStep(step)) return first.name === step.property || first.name === step.wireName ? [path.slice(1)] : [];
  if (isWildcard(first) || first.name === String(wireKey(step))) return [path.slice(1)];
  return typeof step === 'number' && !isIndex(first.name) ? [path] : [];
}

/**
 * What the restrictions say of one place in the target. Places of which they say the same share a scope, and with it
 * their plans, so the number of plans depends on the patterns and never on the request.
 */
export class Scope {
  /** The plans that were made for this scope, by class or `OneOf`. */
  readonly plans = new WeakMap<object, WeakMap<object, unknown>>();
  /** Whether nothing here may be set. */
  readonly isSuppressed: boolean;
  /** Whether only some of what is inside may be set, and not the value as a whole. */
  readonly allowsOnlyParts: boolean;
  /** Whether anything here or inside may be suppressed. */
  readonly restrictsFields: boolean;
  private readonly afterField = new WeakMap<ModelField, Scope>();

  private constructor(
    private readonly state: ScopeState,
    private readonly known: Map<string, Scope>,
    { isRoot = false } = {},
  ) {
    const { allowed, disallowed } = state;
    this.isSuppressed = !isRoot && (disallowed.matches || allowed?.isOpen === false);
    this.allowsOnlyParts = allowed !== undefined;
    this.restrictsFields = allowed !== undefined || disallowed.isOpen;
  }

  /** The scope of every binding that has no restrictions. */
  static readonly unrestricted = new Scope(
    { allowed: undefined, disallowed: PathMatch.of([]), required: [], converters: [] },
    new Map(),
  );

  /** The scope of a whole argument. Patterns may start with its `name`, or leave that out. */
  static of({ allowed, disallowed, required, converters }: Restrictions, name: string | undefined): Scope {
    const start = (match: PathMatch): PathMatch => (name === undefined ? match : match.perhapsAfter(name));
    const only = start(PathMatch.of(allowed));
    const state = {
      allowed: allowed.length === 0 || only.matches ? undefined : only,
      // As in Spring, a disallowed field is refused in any letter case.
      disallowed: start(PathMatch.of(disallowed, { ignoresCase: true })),
      required: required.map(parsePath).filter((path) => path.length > 0),
      converters: converters.map(({ type, field }, index) => ({
        index,
        type,
        field: field === undefined ? undefined : start(PathMatch.of([field])),
      })),
    };
    return new Scope(state, new Map(), { isRoot: true });
  }

  private with(state: ScopeState): Scope {
    const { allowed, disallowed, required, converters } = state;
    if (!allowed && !disallowed.isOpen && required.length + converters.length === 0) return Scope.unrestricted;
    let key = `${allowed?.id} ${disallowed.id}`;
    for (const { index, field } of converters) key += ` ${index}:${field?.id}`;
    if (required.length > 0) key += JSON.stringify(required);
    return this.known.get(key) ?? this.known.set(key, new Scope(state, this.known)).get(key)!;
  }

  /** The scope of a field, an element or a key. */
  after(step: Step): Scope {
    if (this === Scope.unrestricted) return this;
    if (typeof step === 'number') return this.everyElement() ?? this.stepInto(step);
    if (!isModelField(step)) return this.stepInto(step);
    return this.afterField.get(step) ?? this.afterField.set(step, this.stepInto(step)).get(step)!;
  }

  private stepInto(step: Step): Scope {
    const { state } = this;
    const allowed = state.allowed?.after(step);
    const disallowed = state.disallowed.after(step);
    const mayBeList = isModelField(step) && step.mayBeList;
    return this.with({
      allowed: allowed?.matches ? undefined : allowed,
      disallowed: mayBeList ? disallowed.after(0) : disallowed,
      required: state.required.flatMap((path) => requiredAfter(path, step)),
      converters: state.converters
        .map((one) => ({ ...one, field: one.field?.after(step) }))
        .filter(({ field }) => field?.isOpen ?? true),
    });
  }

  /** The scope of every element of a list, unless a pattern names an index. */
  readonly everyElement = lazy((): Scope | undefined => {
    if (this.required.some(([segment]) => segment && isIndex(segment.name))) return undefined;
    const first = this.stepInto(0);
    return [1, 2, 3, 4, 5, 6, 7, 8, 9].every((index) => this.stepInto(index) === first) ? first : undefined;
  });

  /** For a discriminator, which need not be listed among the allowed fields. */
  get allowingAll(): Scope {
    return this.with({ ...this.state, allowed: undefined });
  }

  /** For a value that other code may wrap in a list. */
  get orFirstElement(): Scope {
    return this.with({ ...this.state, disallowed: this.state.disallowed.after(0) });
  }

  get required(): ScopeState['required'] {
    return this.state.required;
  }

  /** The position of the registered converter for a type here. One for a field wins, and converts each element of a list. */
  converterFor(type: ResolvedType): number | undefined {
    const fitting = this.state.converters.filter(
      (one) => (one.type ? isSameType(one.type, type) : type.kind !== 'container') && one.field?.matches !== false,
    );
    return (fitting.findLast(({ field }) => field) ?? fitting.at(-1))?.index;
  }
}
