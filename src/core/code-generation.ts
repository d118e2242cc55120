let allowed: boolean | undefined;

/**
 * Whether plans become code, or are interpreted. A page, which has no `process`, never tries: under a content security
 * policy the attempt would be reported as a violation.
 */
export function generatesCode(): boolean {
  try {
    const env = globalThis.process?.env;
    return (allowed ??= env !== undefined && !env.BINDWELL_INTERPRET && new Function('return true')());
  } catch {
    return (allowed = false);
  }
}

/** The only way by which a name enters generated code. */
export const quote = (name: string): string => JSON.stringify(name);

let built = 0;

/** One generated function, and the values that it refers to. */
export class Source {
  private readonly references = new Map<unknown, string>();
  private readonly variables: string[] = [];

  /** The name under which the code can use `value`. */
  ref(value: unknown): string {
    if (!this.references.has(value)) this.references.set(value, `ref${this.references.size}`);
    return this.references.get(value)!;
  }

  /** An expression for a function that is only asked for when first needed, since a class may contain itself. */
  lazy(make: () => unknown): string {
    const name = `lazy${this.variables.length}`;
    this.variables.push(name);
    return `(${name} ??= ${this.ref(make)}())`;
  }

  build<F>(parameters: string, body: string): F {
    const constants = [...this.references.values()].map((name, index) => `const ${name} = references[${index}];`);
    const variables = this.variables.map((name) => `let ${name};`);
    // V8 shares type feedback between functions with the same text, so the counter keeps each one specialised.
    // The brackets make it compile the function now, without reading it twice.
    const code = `'use strict';${[...constants, ...variables].join('')} return (function generated${++built}(${parameters}) {${body}});`;
    return new Function('references', code)([...this.references.keys()]) as F;
  }
}

/** An expression that reads a property of `object`, but never what every object inherits. */
export const readExpression = (object: string, name: string): string =>
  name in Object.prototype
    ? `(Object.hasOwn(${object}, ${quote(name)}) ? ${object}[${quote(name)}] : undefined)`
    : `${object}[${quote(name)}]`;

/** Makes a function that gives an object with these keys, from their values in the same order. */
export function objectBuilder(keys: readonly string[]): (values: readonly unknown[]) => Record<string, unknown> {
  if (!generatesCode() || keys.includes('__proto__')) {
    return (values) => Object.fromEntries(keys.map((key, index) => [key, values[index]]));
  }
  const members = keys.map((key, index) => `${quote(key)}: values[${index}]`);
  return new Source().build('values', `return { ${members.join(', ')} };`);
}
