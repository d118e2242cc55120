import { isPlainObject } from '../core/values.js';
import { NumberLiterals, losesDigits } from './number-literals.js';

/** What was sent for one argument, in the shape that JSON for its type would have. */
export class Input {
  private literals: NumberLiterals | undefined;

  private constructor(
    readonly data: unknown,
    private readonly kind: 'data' | 'json' | 'form',
    private readonly json: string | undefined,
  ) {}

  /** Parsed JSON, with its text if that is known, or any other data. */
  static of(data: unknown, json?: string): Input {
    return new Input(data, json === undefined ? 'data' : 'json', json);
  }

  /** Parsed JSON, whose text is not known if a host's parser has read it. */
  static ofJson(data: unknown, json: string | undefined): Input {
    return new Input(data, 'json', json);
  }

  /** The data of a query, a form, a header, a cookie or a path. */
  static ofForm(data: unknown): Input {
    return new Input(data, 'form', undefined);
  }

  /** Whether it was text under keys. An array may then stand for a repeated key, and text for a whole object. */
  get isForm(): boolean {
    return this.kind === 'form';
  }

  /** Whether it is known to have been JSON, and not data that a program made. */
  get isJson(): boolean {
    return this.kind === 'json';
  }

  /** How a JSON number was written, where its `number` does not tell. With no `holder`, it is the whole input. */
  literalOf(number: number, holder: unknown, key: string | number): string | undefined {
    if (this.json === undefined) return undefined;
    const literal =
      holder === undefined
        ? this.json.trim()
        : (this.literals ??= new NumberLiterals(this.json, this.data)).get(holder, key);
    // A transform may have put another number there.
    return literal !== undefined && Number(literal) === number ? literal : undefined;
  }

  /** An object or array of this input, in which each number that has lost digits is the text that was sent. */
  withExactDigits(data: unknown): unknown {
    if (typeof data !== 'object' || data === null || this.json === undefined) return data;
    if ((this.literals ??= new NumberLiterals(this.json, this.data)).isEmpty) return data;
    const exact = (value: unknown, key: string | number): unknown => {
      if (typeof value !== 'number') return this.withExactDigits(value);
      const literal = this.literalOf(value, data, key);
      return literal !== undefined && losesDigits(literal) ? literal : value;
    };
    if (Array.isArray(data)) return data.map(exact);
    if (!isPlainObject(data)) return data;
    return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, exact(value, key)]));
  }
}
