/**
 * `text.charCodeAt(at)`. V8 has many kinds of string, and once a loop has seen five, looking the method up on each
 * makes it six times as slow. So does reading `length` in each round.
 */
export const codeAt = (text: string, at: number): number => String.prototype.charCodeAt.call(text, at);
