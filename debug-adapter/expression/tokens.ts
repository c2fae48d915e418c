import { ValueError } from '../values/errors';

export const MAX_EXPRESSION_LENGTH = 4096;

export interface Token {
  kind: 'number' | 'name' | 'register' | 'character' | 'string' | 'operator' | 'end';
  text: string;
}

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_]*`;

const PATTERNS: [Token['kind'], RegExp][] = [
  ['number', /0[xX](?:[pP][+-]|[\w.])*|\.?\d(?:[eE][+-]|[\w.])*/y],
  ['name', new RegExp(`(?:::)?${NAME}(?:::${NAME})*`, 'uy')],
  ['register', /\$\w+/y],
  ['character', /'(?:[^'\\]|\\.)*'/sy],
  ['string', /"(?:[^"\\]|\\.)*"/sy],
  ['operator', /##|->|\+\+|--|&&|\|\||(?:<<|>>|[-+*/%&|^<>=!])=?|[~?:,.()[\]@]/y],
];

export function tokenize(text: string): Token[] {
  if (text.length > MAX_EXPRESSION_LENGTH) {
    throw new ValueError(`the expression is longer than ${MAX_EXPRESSION_LENGTH} characters`);
  }
  const tokens: Token[] = [];
  for (let rest = text.trim(); rest;) {
    const token = readToken(rest, tokens.at(-1));
    tokens.push(token);
    rest = rest.slice(token.text.length).trimStart();
  }
  return tokens;
}

function readToken(text: string, previous: Token | undefined): Token {
  // The fields of a Rust tuple are numbers, as in `pair.0.1`.
  if (previous?.kind === 'name' || previous?.text === ']') {
    if (text.startsWith('.')) return { kind: 'operator', text: '.' };
  }
  const index = previous?.text === '.' || previous?.text === '->' ? /^\d+/.exec(text) : null;
  if (index) return { kind: 'name', text: index[0] };
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = 0;
    const match = pattern.exec(text);
    if (match) return { kind, text: match[0] };
  }
  const [first] = text;
  throw new ValueError(
    first === '"' || first === "'" ? `the closing ${first} is missing` : `unexpected '${first}'`,
  );
}
