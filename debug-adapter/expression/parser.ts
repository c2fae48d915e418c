import { ValueError } from '../values/errors';
import { literalBytes, numberLiteral } from './literals';
import {
  TYPE_KEYWORDS,
  TYPE_QUALIFIERS,
  TYPE_TAGS,
  type Derivation,
  type Expression,
  type TypeSyntax,
} from './syntax';
import type { Token } from './tokens';

export const MAX_EXPRESSION_DEPTH = 100;

/** Loosest first. As in GDB, `first@count` is the array that starts with `first`. */
const BINARY_LEVELS = [
  ['||'],
  ['&&'],
  ['|'],
  ['^'],
  ['&'],
  ['==', '!='],
  ['<', '>', '<=', '>='],
  ['<<', '>>'],
  ['@'],
  ['+', '-'],
  ['*', '/', '%'],
];

const ASSIGNMENT = /^(<<|>>|[-+*/%&|^])?=$/;
const UNARY_OPERATORS = ['-', '+', '!', '~', '*', '&', 'sizeof'];
const END: Token = { kind: 'end', text: '' };
const ONE: Expression = { kind: 'number', value: numberLiteral('1') };

/** C's grammar depends on which names are types, as in `(a) - b`. */
export function parse(tokens: Token[], isTypeName: (name: string) => boolean): Expression {
  return new Parser(tokens, isTypeName).whole();
}

class Parser {
  private position = 0;
  private depth = 0;

  constructor(
    private readonly tokens: Token[],
    private readonly isTypeName: (name: string) => boolean,
  ) {}

  whole(): Expression {
    const expression = this.assignment();
    if (this.peek().kind !== 'end') throw this.expected('an operator');
    return expression;
  }

  private assignment(): Expression {
    return this.nested(() => {
      const left = this.binary(0);
      if (this.accept('?')) {
        const ifTrue = this.assignment();
        this.expect(':');
        return { kind: 'conditional', condition: left, ifTrue, ifFalse: this.assignment() };
      }
      if (!ASSIGNMENT.test(this.peek().text)) return left;
      const operator = this.next().text.slice(0, -1);
      return { kind: 'assignment', operator, target: left, source: this.assignment() };
    });
  }

  private binary(minimumLevel: number): Expression {
    let left = this.unary();
    for (;;) {
      const level = BINARY_LEVELS.findIndex((operators) => operators.includes(this.peek().text));
      if (level < minimumLevel) return left;
      left = { kind: 'binary', operator: this.next().text, left, right: this.binary(level + 1) };
    }
  }

  private unary(): Expression {
    const operand = (): Expression => this.nested(() => this.unary());
    const { text } = this.peek();
    if (this.accept('++') || this.accept('--')) {
      return { kind: 'assignment', operator: text[0], target: operand(), source: ONE };
    }
    if (UNARY_OPERATORS.includes(text)) {
      this.next();
      return text === 'sizeof' && this.startsType()
        ? { kind: 'sizeofType', type: this.bracketedType() }
        : { kind: 'unary', operator: text, operand: operand() };
    }
    if (this.startsType()) return { kind: 'cast', type: this.bracketedType(), operand: operand() };
    return this.postfix();
  }

  private postfix(): Expression {
    let object = this.primary();
    for (;;) {
      const { text } = this.peek();
      if (this.accept('.') || this.accept('->')) {
        object = { kind: 'member', object, name: this.name('the name of a member') };
      } else if (this.accept('[')) {
        object = { kind: 'index', object, index: this.assignment() };
        this.expect(']');
      } else if (this.accept('++') || this.accept('--')) {
        const operator = text[0];
        object = {
          kind: 'assignment',
          operator,
          target: object,
          source: ONE,
          yieldsOldValue: true,
        };
      } else if (this.accept('(')) {
        const name = object.kind === 'name' ? object.name : '';
        object = { kind: 'call', name, arguments: this.list(() => this.assignment()) };
      } else {
        return object;
      }
    }
  }

  /** Items separated by commas, up to and including the closing bracket. */
  private list<T>(parseItem: () => T): T[] {
    const items: T[] = [];
    while (!this.accept(')')) {
      if (items.length > 0 && !this.accept(',')) throw this.expected("')'");
      items.push(parseItem());
    }
    return items;
  }

  private primary(): Expression {
    if (this.accept('(')) {
      const inner = this.assignment();
      this.expect(')');
      return inner;
    }
    const { kind, text } = this.peek();
    if (kind === 'operator' || kind === 'end') throw this.expected('a value');
    this.next();
    if (kind === 'number') return { kind, value: numberLiteral(text) };
    if (kind === 'character' || kind === 'string') return { kind, bytes: literalBytes(text) };
    return { kind, name: kind === 'register' ? text.slice(1) : text };
  }

  /** Where only a type could stand, an unknown name is taken as one, for a better message. */
  private startsType(): boolean {
    const { kind, text } = this.peek(1);
    if (this.peek().text !== '(' || kind !== 'name') return false;
    if ([TYPE_KEYWORDS, TYPE_TAGS, TYPE_QUALIFIERS].some((words) => words.has(text))) return true;
    const ahead = [2, 3, 4].map((distance) => this.peek(distance));
    const following = ahead.map((token) => token.text).join(' ');
    if (/^(\* (\* )?\)|\* \* \*|(\* )?(const|volatile)\b|\( \* \))/.test(following)) return true;
    if (ahead[0].text === ')' && /^[^-+*&.[)\]?:,@<>=|^/%]/.test(ahead[1].text)) {
      return ahead[1].text !== '!=';
    }
    return [')', '[', '('].includes(ahead[0].text) && this.isTypeName(text);
  }

  private bracketedType(): TypeSyntax {
    this.expect('(');
    const type = this.type();
    this.expect(')');
    return type;
  }

  private type(): TypeSyntax {
    const words: string[] = [];
    while (this.peek().kind === 'name') {
      const { text } = this.next();
      if (TYPE_TAGS.has(text)) words.push(`${text} ${this.name(`the name of the ${text}`)}`);
      else if (!TYPE_QUALIFIERS.has(text)) words.push(text);
    }
    if (words.length === 0) throw this.expected('a type');
    const derivations = this.declarator();
    if (derivations.length > MAX_EXPRESSION_DEPTH) throw tooDeep();
    return { words, derivations };
  }

  private declarator(): Derivation[] {
    const pointers: Derivation[] = [];
    while (this.accept('*')) {
      pointers.push({ kind: 'pointer' });
      while (TYPE_QUALIFIERS.has(this.peek().text)) this.next();
    }
    let inner: Derivation[] = [];
    if (this.accept('(')) {
      inner = this.nested(() => this.declarator());
      this.expect(')');
    }
    const suffixes: Derivation[] = [];
    while (this.accept('[')) {
      const count = this.peek().text === ']' ? undefined : this.assignment();
      suffixes.unshift({ kind: 'array', count });
      this.expect(']');
    }
    if (this.accept('(')) {
      const parameters = this.list(() => this.nested(() => this.type()));
      suffixes.unshift({ kind: 'function', parameters });
    }
    return [...pointers, ...suffixes, ...inner];
  }

  private nested<T>(parseInner: () => T): T {
    if (++this.depth > MAX_EXPRESSION_DEPTH) throw tooDeep();
    const result = parseInner();
    this.depth--;
    return result;
  }

  private name(description: string): string {
    if (this.peek().kind !== 'name') throw this.expected(description);
    return this.next().text;
  }

  private peek(distance = 0): Token {
    return this.tokens[this.position + distance] ?? END;
  }

  private next(): Token {
    return this.tokens[this.position++];
  }

  private accept(text: string): boolean {
    if (this.peek().text !== text) return false;
    this.position++;
    return true;
  }

  private expect(text: string): void {
    if (!this.accept(text)) throw this.expected(`'${text}'`);
  }

  private expected(what: string): ValueError {
    const { kind, text } = this.peek();
    return new ValueError(`expected ${what} ${kind === 'end' ? 'at the end' : `before '${text}'`}`);
  }
}

const tooDeep = (): ValueError =>
  new ValueError(`the expression is nested more than ${MAX_EXPRESSION_DEPTH} deep`);
