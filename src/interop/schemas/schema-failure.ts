import { readProperty } from '../../core/values.js';
import { BindingFailure } from '../../types/binding-failure.js';
import type { StandardIssue } from './standard-schema.js';

/** Whether a message has some text, and not just as a part of a longer word. */
function mentions(message: string, text: string): boolean {
  const isInWord = (index: number): boolean => /[a-z\d]/i.test(message.charAt(index));
  for (let at = text === '' ? -1 : message.indexOf(text); at !== -1; at = message.indexOf(text, at + 1))
    if (text.length > 8 || !(isInWord(at - 1) || isInWord(at + text.length))) return true;
  return false;
}

function quotes(message: string, value: unknown, seen: Set<unknown>): boolean {
  if (value === undefined || value === null || seen.has(value)) return false;
  if (typeof value !== 'object') {
    const text = String(value).trim();
    return mentions(message, text) || mentions(message, JSON.stringify(text).slice(1, -1));
  }
  seen.add(value);
  const inside = value instanceof Set || value instanceof Map ? [...value] : Object.values(value);
  return inside.some((one) => quotes(message, one, seen));
}

/** One issue of another library's schema, with that library's message. */
export class SchemaFailure extends BindingFailure {
  readonly path: readonly PropertyKey[];

  constructor(
    private readonly issue: StandardIssue,
    private readonly checked: unknown,
  ) {
    // A message is a template, so its braces are escaped.
    super('Schema', issue.message.replace(/[{}$\\]/g, '\\$&'));
    this.path = Array.from(issue.path ?? [], (segment) => (typeof segment === 'object' ? segment.key : segment));
  }

  /** The template for a value that is secret: a general one, if the library's message shows the value. */
  get discreetTemplate(): string {
    // Valibot and Zod 3 say in `received` what they have put in the message, and ArkType in `actual`.
    const { message, received, actual } = this.issue as StandardIssue & { received?: unknown; actual?: unknown };
    const value = this.path.reduce((at, key) => readProperty(Object(at), String(key)) ?? at, this.checked);
    return quotes(message, [value, received, actual], new Set()) ? '{Check}' : this.template;
  }
}
