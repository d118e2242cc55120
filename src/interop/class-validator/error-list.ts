import type { Segment } from '../../paths/property-path.js';
import type { RuleContext } from '../../validation/check.js';
import type { Wording } from './messages.js';

/** A property or an element that is being checked. */
export interface Position {
  readonly parent: Position | undefined;
  /** Absent for a rule that was registered on the class itself. */
  readonly name: string | number | undefined;
  readonly isElement: boolean;
  /** How many positions came before it. */
  readonly order: number;
  /** Whether it is in a collection that has broken a rule, where lookups are not worth making. */
  readonly isInFailedCollection: boolean;
  errors?: Map<string, { readonly order: number; readonly wording: Wording }>;
}

function segmentsOf(position: Position): Segment[] {
  const segments: Segment[] = [];
  for (let at: Position | undefined = position; at; at = at.parent)
    if (at.name !== undefined) segments.push({ name: String(at.name), inBrackets: at.isElement });
  return segments.toReversed();
}

/** The errors of one run of class-validator's rules. They are reported in the order of the walk, whenever they came. */
export class ErrorList {
  private readonly failed: Position[] = [];
  private positions = 0;
  readonly isInFailedCollection: boolean;

  constructor(private readonly context: RuleContext) {
    this.isInFailedCollection = context.skipsAsync;
  }

  /** Whether more errors would only be dropped. */
  get isFull(): boolean {
    return this.failed.length >= this.context.room;
  }

  propertyOf(parent: Position | undefined, name: string | undefined): Position {
    const isInFailedCollection = (parent ?? this).isInFailedCollection;
    return { parent, name, isElement: false, order: this.positions++, isInFailedCollection, errors: undefined };
  }

  elementOf(parent: Position, name: string | number): Position {
    const isInFailedCollection = parent.isInFailedCollection || parent.errors !== undefined;
    return { parent, name, isElement: true, order: this.positions++, isInFailedCollection, errors: undefined };
  }

  /** As in class-validator, a position has one error for each code: that of the last rule. */
  add(position: Position, code: string, wording: Wording, order = Infinity): void {
    if (!position.errors) this.failed.push(position);
    const errors = (position.errors ??= new Map());
    if (order >= (errors.get(code)?.order ?? 0)) errors.set(code, { order, wording });
  }

  report(): void {
    for (const position of this.failed.toSorted((a, b) => a.order - b.order)) {
      const segments = segmentsOf(position);
      for (const [code, { wording }] of [...position.errors!].toSorted(([, a], [, b]) => a.order - b.order))
        this.context.addViolation({ segments, code, ...wording });
    }
  }
}
