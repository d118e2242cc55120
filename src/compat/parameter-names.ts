/** Comments, strings, brackets, commas and names: enough to find the top level of a parameter list. */
const TOKEN = /\/\*[^]*?\*\/|\/\/.*|(["'`])(?:\\.|(?!\1)[^\\])*\1|=>|\.\.\.|[\p{ID_Start}_$][\p{ID_Continue}$]*|\S/gu;

function nameAt(tokens: readonly string[], index: number): string | undefined {
  const token = tokens[index]!;
  if (token === '...') return `...${tokens[index + 1]}`;
  return '[{'.includes(token) ? undefined : token;
}

/** The names of a function's parameters, or of a class's constructor's; `undefined` for one that is destructured, and dots before a rest parameter. */
export function parameterNames(fn: object): (string | undefined)[] {
  const tokens = (Function.prototype.toString.call(fn).match(TOKEN) ?? []).filter((token) => !/^\/[/*]/.test(token));
  const arrow = tokens.indexOf('=>');
  const isClass = tokens[0] === 'class';
  const open = tokens.findIndex((token, index) => token === '(' && (!isClass || tokens[index - 1] === 'constructor'));
  if (!isClass && arrow !== -1 && (open === -1 || arrow < open)) return [tokens[arrow - 1]];
  const names: (string | undefined)[] = [];
  let depth = 0;
  let isAtStart = true;
  const rest = open === -1 ? [] : tokens.slice(open + 1);
  for (const [index, token] of rest.entries()) {
    if (depth === 0 && token === ')') break;
    if (isAtStart) names.push(nameAt(rest, index));
    isAtStart = depth === 0 && token === ',';
    if ('([{'.includes(token)) depth++;
    else if (')]}'.includes(token)) depth--;
  }
  return names;
}
