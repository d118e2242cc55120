import { getOrSet, lazy } from '../../core/cache.js';
import type { ModelField } from '../../model/model-fields.js';
import { type MaybeType, type ResolvedType, isSameType } from '../../model/resolved-type.js';
import { PathMatch } from '../../paths/path-match.js';
import {
  type Segment,
  type Step,
  isFieldStep,
  isIndex,
  isModelField,
  parsePath,
  wireKey,
} from '../../paths/property-path.js';
import type { BindingContext } from '../binding-context.js';
import type { ValuePlan } from '../converters/plans.js';
import { withRegisteredConverter } from '../converters/registered.js';
import { isWildcard, requireInside, withRequiredFields } from './required.js';
import type { Restrictions } from './restrictions.js';
import { type Scope, UNRESTRICTED } from './scope.js';
import { isAllSuppressed, isElementSuppressed, isEntrySuppressed, suppress } from './suppression.js';
import { withoutSuppressed } from './untyped.js';

interface ScopeState {
  /** Absent where everything is allowed. */
  readonly allowed: PathMatch | undefined;
  readonly disallowed: PathMatch;
  /** What is left of each required path that leads through here. */
  readonly required: readonly (readonly Segment[])[];
  readonly converters: readonly {
    readonly index: number;
    readonly type: MaybeType;
    readonly field: PathMatch | undefined;
  }[];
}

function requiredAfter(path: readonly Segment[], step: Step): (readonly Segment[])[] {
  const [first] = path;
  if (!first) return [];
  if (isFieldStep(step)) return first.name === step.property || first.name === step.wireName ? [path.slice(1)] : [];
  if (isWildcard(first) || first.name === String(wireKey(step))) return [path.slice(1)];
  return typeof step === 'number' && !isIndex(first.name) ? [path] : [];
}

/** A converter for a field reaches the values of its map, as it does the elements of its list. */
const afterForConverter = (field: PathMatch, step: Step): PathMatch =>
  field.matches && !isFieldStep(step) ? field.after(step).or(field) : field.after(step);

/** The scope of a place that some pattern or registered converter reaches. */
export class RestrictedScope implements Scope {
  readonly plans = new WeakMap<object, WeakMap<object, unknown>>();
  readonly isSuppressed: boolean;
  readonly allowsOnlyParts: boolean;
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
    return new RestrictedScope(state, new Map(), { isRoot: true });
  }

  private with(state: ScopeState): Scope {
    const { allowed, disallowed, required, converters } = state;
    if (!allowed && !disallowed.isOpen && required.length + converters.length === 0) return UNRESTRICTED;
    let key = `${allowed?.id} ${disallowed.id}`;
    for (const { index, field } of converters) key += ` ${index}:${field?.id}`;
    if (required.length > 0) key += JSON.stringify(required);
    return getOrSet(this.known, key, () => new RestrictedScope(state, this.known));
  }

  after(step: Step): Scope {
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
        .map((one) => ({ ...one, field: one.field && afterForConverter(one.field, step) }))
        .filter(({ field }) => field?.isOpen ?? true),
    });
  }

  readonly everyElement = lazy((): Scope | undefined => {
    if (this.required.some(([segment]) => segment && isIndex(segment.name))) return undefined;
    const first = this.stepInto(0);
    return [1, 2, 3, 4, 5, 6, 7, 8, 9].every((index) => this.stepInto(index) === first) ? first : undefined;
  });

  get allowingAll(): Scope {
    return this.with({ ...this.state, allowed: undefined });
  }

  get orFirstElement(): Scope {
    return this.with({ ...this.state, disallowed: this.state.disallowed.after(0) });
  }

  get required(): ScopeState['required'] {
    return this.state.required;
  }

  converterFor(type: ResolvedType): number | undefined {
    const fitting = this.state.converters.filter(
      (one) => (one.type ? isSameType(one.type, type) : type.kind !== 'container') && one.field?.matches !== false,
    );
    return (fitting.findLast(({ field }) => field) ?? fitting.at(-1))?.index;
  }

  restrict(plan: ValuePlan): ValuePlan {
    const requiring = this.required.some((path) => path.length > 0) ? withRequiredFields(plan) : plan;
    const registered = this.converterFor(plan.type);
    return registered === undefined ? requiring : withRegisteredConverter(requiring, registered);
  }

  suppressesAll(type: MaybeType, sent: unknown, input: { isForm: boolean }): boolean {
    return isAllSuppressed(this, type, sent, input);
  }

  suppressesElement(type: MaybeType, sent: unknown): boolean {
    return isElementSuppressed(this, type, sent);
  }

  suppressesEntry(type: MaybeType, sent: unknown, input: { isForm: boolean }): boolean {
    return isEntrySuppressed(this, type, sent, input);
  }

  suppress(type: MaybeType, sent: unknown, context: BindingContext): void {
    suppress(this, type, sent, context);
  }

  withoutSuppressed(value: unknown, type: MaybeType, context: BindingContext, stored?: unknown): unknown {
    return withoutSuppressed(value, type, this, context, stored);
  }

  requireInside(type: MaybeType, sent: unknown, context: BindingContext): void {
    requireInside(this, type, sent, context);
  }
}
