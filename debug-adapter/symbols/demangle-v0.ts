import { domainToUnicode } from 'node:url';
import { FormatError } from './damage';

/** Back references let a short symbol describe an endless or exponentially long name. */
const MAX_DEPTH = 200;
const MAX_STEPS = 10_000;
const MAX_BOUND_LIFETIMES = 26;

const BASE_62 = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

// prettier-ignore
const BASIC_TYPES: Partial<Record<string, string>> = {
  a: 'i8', b: 'bool', c: 'char', d: 'f64', e: 'str', f: 'f32', h: 'u8', i: 'isize', j: 'usize',
  l: 'i32', m: 'u32', n: 'i128', o: 'u128', p: '_', s: 'i16', t: 'u16', u: '()', v: '...',
  x: 'i64', y: 'u64', z: '!',
};

const SPECIAL_NAMESPACES: Partial<Record<string, string>> = { C: 'closure', S: 'shim' };

/** Demangles what follows the `_R` of a symbol in Rust's v0 scheme. */
export function demangleV0(mangled: string): string | undefined {
  try {
    return new V0Parser(mangled).path(true);
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}

class V0Parser {
  private position = 0;
  private depth = 0;
  private steps = 0;
  private boundLifetimes = 0;

  constructor(private readonly text: string) {}

  /** A value's generic arguments are written `f::<T>`, a type's `S<T>`. */
  path(isValue: boolean): string {
    return this.nested(() => {
      const tag = this.next();
      switch (tag) {
        case 'C':
          this.optionalNumber('s');
          return this.identifier();
        case 'N':
          return this.nestedPath(isValue);
        case 'M':
        case 'X':
          // The module that holds an impl is not shown.
          this.optionalNumber('s');
          this.path(false);
          return tag === 'M' ? `<${this.type()}>` : `<${this.type()} as ${this.path(false)}>`;
        case 'Y':
          return `<${this.type()} as ${this.path(false)}>`;
        case 'I': {
          const generic = this.path(isValue) + (isValue ? '::' : '');
          return `${generic}<${this.list(() => this.genericArgument()).join(', ')}>`;
        }
        case 'B':
          return this.backReference(() => this.path(isValue));
        default:
          throw new FormatError('unknown kind of path');
      }
    });
  }

  private nestedPath(isValue: boolean): string {
    const namespace = this.next();
    const parent = this.path(isValue);
    const index = this.optionalNumber('s');
    const name = this.identifier();
    if (namespace >= 'a') return name ? `${parent}::${name}` : parent;
    const kind = SPECIAL_NAMESPACES[namespace] ?? namespace;
    return `${parent}::{${kind}${name && `:${name}`}#${index}}`;
  }

  private genericArgument(): string {
    if (this.accept('L')) return this.lifetime(this.base62());
    return this.accept('K') ? this.constant() : this.type();
  }

  private type(): string {
    return this.nested(() => {
      const tag = this.next();
      switch (tag) {
        case 'A':
          return `[${this.type()}; ${this.constant()}]`;
        case 'S':
          return `[${this.type()}]`;
        case 'T': {
          const fields = this.list(() => this.type());
          return `(${fields.join(', ')}${fields.length === 1 ? ',' : ''})`;
        }
        case 'R':
        case 'Q': {
          const index = this.accept('L') ? this.base62() : 0;
          const lifetime = index > 0 ? `${this.lifetime(index)} ` : '';
          return `&${lifetime}${tag === 'Q' ? 'mut ' : ''}${this.type()}`;
        }
        case 'P':
          return `*const ${this.type()}`;
        case 'O':
          return `*mut ${this.type()}`;
        case 'F':
          return this.binder(() => this.signature());
        case 'D': {
          const traits = this.binder(() => this.list(() => this.dynamicTrait()).join(' + '));
          const index = this.accept('L') ? this.base62() : 0;
          return `dyn ${traits}${index > 0 ? ` + ${this.lifetime(index)}` : ''}`;
        }
        case 'B':
          return this.backReference(() => this.type());
        default:
          if (BASIC_TYPES[tag]) return BASIC_TYPES[tag];
          this.position--;
          return this.path(false);
      }
    });
  }

  private signature(): string {
    let prefix = this.accept('U') ? 'unsafe ' : '';
    if (this.accept('K')) {
      prefix += `extern "${this.accept('C') ? 'C' : this.identifier().replaceAll('_', '-')}" `;
    }
    const parameters = this.list(() => this.type()).join(', ');
    return `${prefix}fn(${parameters})${this.accept('u') ? '' : ` -> ${this.type()}`}`;
  }

  private dynamicTrait(): string {
    let trait = this.path(false);
    while (this.accept('p')) {
      const open = trait.endsWith('>') ? `${trait.slice(0, -1)}, ` : `${trait}<`;
      trait = `${open}${this.identifier()} = ${this.type()}>`;
    }
    return trait;
  }

  private binder(body: () => string): string {
    const count = this.optionalNumber('G');
    if (count > MAX_BOUND_LIFETIMES) throw new FormatError('too many lifetimes');
    this.boundLifetimes += count;
    const names = Array.from({ length: count }, (_, index) => this.lifetime(count - index));
    const text = (count > 0 ? `for<${names.join(', ')}> ` : '') + body();
    this.boundLifetimes -= count;
    return text;
  }

  private lifetime(index: number): string {
    const letter = BASE_62.slice(10, 36)[this.boundLifetimes - index];
    return `'${index > 0 && letter ? letter : '_'}`;
  }

  private constant(): string {
    return this.nested(() => {
      const tag = this.next();
      if (tag === 'p') return '_';
      if (tag === 'B') return this.backReference(() => this.constant());
      const sign = this.accept('n') ? '-' : '';
      const value = BigInt(`0x0${this.match(/[0-9a-f]*_/y).slice(0, -1)}`);
      if (tag === 'b') return String(value !== 0n);
      if (tag === 'c' && value <= 0x10ffffn) return `'${String.fromCodePoint(Number(value))}'`;
      return `${sign}${value}`;
    });
  }

  private identifier(): string {
    const isPunycode = this.accept('u');
    const length = Number(this.match(/0|[1-9]\d*/y));
    this.accept('_');
    const name = this.text.slice(this.position, (this.position += length));
    if (name.length < length) throw new FormatError('a name is cut short');
    return isPunycode ? domainToUnicode(`xn--${name.replace(/_(?=[^_]*$)/, '-')}`) || name : name;
  }

  private backReference(parse: () => string): string {
    const target = this.base62();
    const resume = this.position;
    this.position = target;
    const text = parse();
    this.position = resume;
    return text;
  }

  private list(parse: () => string): string[] {
    const items: string[] = [];
    while (!this.accept('E')) items.push(parse());
    return items;
  }

  private optionalNumber(tag: string): number {
    return this.accept(tag) ? this.base62() + 1 : 0;
  }

  private base62(): number {
    const digits = [...this.match(/[0-9a-zA-Z]*_/y).slice(0, -1)];
    if (digits.length === 0) return 0;
    return digits.reduce((value, digit) => value * 62 + BASE_62.indexOf(digit), 0) + 1;
  }

  private nested(parse: () => string): string {
    if (++this.depth > MAX_DEPTH || ++this.steps > MAX_STEPS) {
      throw new FormatError('the name is too complex');
    }
    const text = parse();
    this.depth--;
    return text;
  }

  private accept(tag: string): boolean {
    if (this.text[this.position] !== tag) return false;
    this.position++;
    return true;
  }

  private next(): string {
    return this.match(/./y);
  }

  private match(sticky: RegExp): string {
    sticky.lastIndex = this.position;
    const text = this.position <= this.text.length ? sticky.exec(this.text)?.[0] : undefined;
    if (text === undefined) throw new FormatError('unexpected text');
    this.position += text.length;
    return text;
  }
}
