// A parameter decorator is told only the parameter's position, and released programs rely on it having its name from the
// source. JavaScript has no other way to get that name. `Params` and the `name` option need none of this.

/** Comments, strings, brackets, commas and names: enough to find the top level of a parameter list. */
const TOKEN = /\/\*[^]*?\*\/|\/\/.*|(["'`])(?:\\.|(?!\1)[^\\])*\1|=>|\.\.\.|[\p{ID_Start}_$][\p{ID_Continue}$]*|\S/gu;

/** A parameter as a function's source has it. One that is destructured has no name. */
interface SourceParameter {
  readonly name: string | undefined;
  readonly isRest: boolean;
}

function parameterAt(tokens: readonly string[], index: number): SourceParameter {
  const isRest = tokens[index] === '...';
  const token = tokens[isRest ? index + 1 : index]!;
  return { name: '[{'.includes(token) ? undefined : token, isRest };
}

function parametersIn(source: string): SourceParameter[] {
  const tokens = (source.match(TOKEN) ?? []).filter((token) => !/^\/[/*]/.test(token));
  const arrow = tokens.indexOf('=>');
  const isClass = tokens[0] === 'class';
  const open = tokens.findIndex((token, index) => token === '(' && (!isClass || tokens[index - 1] === 'constructor'));
  if (!isClass && arrow !== -1 && (open === -1 || arrow < open)) return [parameterAt(tokens, arrow - 1)];
  const parameters: SourceParameter[] = [];
  let depth = 0;
  let isAtStart = true;
  const rest = open === -1 ? [] : tokens.slice(open + 1);
  for (const [index, token] of rest.entries()) {
    if (depth === 0 && token === ')') break;
    if (isAtStart) parameters.push(parameterAt(rest, index));
    isAtStart = depth === 0 && token === ',';
    if ('([{'.includes(token)) depth++;
    else if (')]}'.includes(token)) depth--;
  }
  return parameters;
}

const sourceOf = (fn: object): string => Function.prototype.toString.call(fn);

/** Whether a minifier has renamed this library's own parameters, and so those of the rest of its bundle. */
const isInMinifiedBundle = (): boolean => parametersIn(sourceOf(parameterAt))[0]?.name !== 'tokens';

/**
 * The parameters of a function, or of a class's constructor, and whether their names look like a minifier's: all short in
 * a minified bundle, or all of one letter in code that has lost its white space.
 */
export function parametersInSource(fn: object): { parameters: SourceParameter[]; looksMinified: boolean } {
  const source = sourceOf(fn);
  const parameters = parametersIn(source);
  const longest = Math.max(0, ...parameters.map(({ name = '' }) => name.length));
  const isCompact = /^[^{]*(?:\)|=>)\{|^[^{]*\S=>|^class[^{]*\S\{/.test(source);
  return { parameters, looksMinified: (longest === 1 && isCompact) || (longest <= 2 && isInMinifiedBundle()) };
}
