/** Expands the program's macros in an expression. */

import type { Macro } from '../symbols/dwarf/macros';
import type { Frame } from '../symbols/unwind/frames';
import { ValueError } from '../values/errors';
import { findNearby, unitOf } from '../values/names';
import { ERRNO } from './lookup';
import { MAX_EXPRESSION_DEPTH } from './parser';
import { tokenize, type Token } from './tokens';

const MAX_TOKENS = 4096;
const PASTE = '##';

export function expandMacros(frame: Frame, tokens: Token[]): Token[] {
  const unit = unitOf(frame);
  if (!unit) return tokens;
  // Code from a header sees what is defined at the end of the unit, for want of anything better.
  const line = frame.source?.file === unit.lines.files[0] ? frame.source?.line : undefined;
  const lookUp = (name: string): Macro | undefined => {
    const macro = unit.macros.find(name, line ?? Infinity);
    return macro && name !== ERRNO && !findNearby(frame, name, 'value') ? macro : undefined;
  };
  return new Expander(lookUp).expand(tokens, []);
}

class Expander {
  private produced = 0;
  private depth = 0;

  constructor(private readonly lookUp: (name: string) => Macro | undefined) {}

  /** As in C, a macro is not expanded within its own expansion: those are the `active` ones. */
  expand(tokens: Token[], active: string[]): Token[] {
    if (++this.depth > MAX_EXPRESSION_DEPTH) throw new ValueError('macros are nested too deeply');
    const result: Token[] = [];
    const rest = [...tokens];
    for (let token; (token = rest.shift());) {
      const { kind, text } = token;
      const isMember = ['.', '->'].includes(result.at(-1)?.text ?? '');
      const macro = kind === 'name' && !isMember && !active.includes(text) && this.lookUp(text);
      if (!macro || (macro.parameters && rest[0]?.text !== '(')) {
        result.push(token);
        continue;
      }
      const list = macro.parameters ? takeArguments(rest) : [];
      const replaced = this.substitute(text, macro, list, active);
      result.push(...this.expand(replaced, [...active, text]));
    }
    this.depth--;
    return result;
  }

  private substitute(name: string, macro: Macro, list: Token[][], active: string[]): Token[] {
    const { parameters = [], body } = macro;
    if (/[#{;]/.test(body.replace(/##|"(\\.|[^"\\])*"|'(\\.|[^'\\])*'/g, ''))) {
      throw new ValueError(`the macro ${name} is not a plain expression: ${body.trim()}`);
    }
    if (list.length !== parameters.length) {
      throw new ValueError(`the macro is written ${name}(${parameters.join(', ')})`);
    }
    const result: Token[] = [];
    const tokens = tokenize(body);
    for (const [index, token] of tokens.entries()) {
      if (token.text === PASTE) continue;
      const [joinsLeft, joinsRight] = [-1, 1].map((side) => tokens[index + side]?.text === PASTE);
      const argument = list[parameters.indexOf(token.text)] as Token[] | undefined;
      let part = argument ?? [token];
      if (argument && !joinsLeft && !joinsRight) part = this.expand(argument, active);
      if (joinsLeft && part.length > 0) {
        part = [...tokenize((result.pop()?.text ?? '') + part[0].text), ...part.slice(1)];
      }
      result.push(...part);
      this.produced += Math.max(part.length, 1);
      if (this.produced > MAX_TOKENS) {
        throw new ValueError(`the macro ${name} expands to more than ${MAX_TOKENS} tokens`);
      }
    }
    return result;
  }
}

/** Removes a bracketed list from the start of `tokens`. */
function takeArguments(tokens: Token[]): Token[][] {
  const list: Token[][] = [];
  let depth = 0;
  tokens.shift();
  for (let token; (token = tokens.shift());) {
    if (depth === 0 && token.text === ')') return list;
    if (list.length === 0) list.push([]);
    if (depth === 0 && token.text === ',') list.push([]);
    else list[list.length - 1].push(token);
    depth += Number(token.text === '(') - Number(token.text === ')');
  }
  throw new ValueError("expected ')' at the end");
}
