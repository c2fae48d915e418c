import { execFileSync } from 'node:child_process';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkSyntax, complete, evaluate } from '../../debug-adapter/expression';
import { writeProject } from '../support/guest';
import { snapshotsOfC } from './support/snapshot';

const DECLARATIONS = String.raw`
  typedef unsigned short port_t;
  enum level { LOW = 1, HIGH = 9 } level = HIGH;
  struct point { int x, y; } points[3] = {{1, 2}, {3, 4}, {5, 6}}, *cursor = &points[1], *none = 0;
  struct { unsigned small : 5; int negative : 7; } bits = {31, -64};
  signed char c = -7; unsigned char uc = 200; short s = -300; port_t port = 65535;
  int i = -2147483647; unsigned u = 4000000000u;
  long l = -9007199254740993; unsigned long ul = 18446744073709551615ul;
  float f = 2.5f; double d = -0.1; _Bool b = 1; const char *text = "kernite";`;

const run = snapshotsOfC(`int total = 12;\nint main(void) {${DECLARATIONS}\n  return 0; // end\n}`);
const frame = () => run.framesAt('end')[0];
const shown = (text: string) => evaluate(frame(), text).display();

/** What GCC makes of each expression: its size, and its value as a `long double`. */
function askGcc(expressions: string[]) {
  const lines = expressions.map(
    (text) => `printf("%zu %.21Lg\\n", sizeof(+(${text})), (long double)(${text}));`,
  );
  const source = `#include <stdio.h>\nint main(void) {${DECLARATIONS}\n${lines.join('\n')}}`;
  const cwd = writeProject({ 'main.c': source });
  execFileSync('gcc', ['-w', '-fwrapv', 'main.c'], { cwd });
  return execFileSync(path.join(cwd, 'a.out'), { encoding: 'utf8' }).trimEnd().split('\n');
}

function expectSameAsGcc(expressions: string[]) {
  const answers = askGcc(expressions);
  const at = frame();
  for (const [index, text] of expressions.entries()) {
    const [size, answer] = answers[index].split(' ');
    const exact = evaluate(at, text).toBigInt()?.toString();
    const ours = exact ?? Number(evaluate(at, `(double)(${text})`).display());
    expect([text, evaluate(at, `sizeof(+(${text}))`).display(), ours]).toEqual([
      text,
      size,
      exact ? answer : Number(answer),
    ]);
  }
}

test('random integer expressions have the value and size that GCC gives', () => {
  const leaves = 'c uc s port i u l ul b level HIGH bits.small bits.negative cursor->y text[2]';
  const literals = "0 1 077 0x7fffffff 0x80000000 2147483648 0xffffffffffffffff 3u 5L 7ull 'a'";
  const types = [
    'char',
    'unsigned char',
    'short',
    'port_t',
    'int',
    'unsigned',
    'long',
    'unsigned long long',
    '_Bool',
  ];
  const { expression } = fc.letrec<{ expression: string }>((tie) => {
    const inner = tie('expression');
    const one = (choices: string) => fc.constantFrom(...choices.split(' '));
    const spaced = (...parts: fc.Arbitrary<string>[]) =>
      fc.tuple(...parts).map((texts) => texts.join(' '));
    return {
      expression: fc.oneof(
        { maxDepth: 4 },
        one(`${leaves} ${literals}`),
        spaced(one('- ~ ! +'), inner),
        spaced(inner, one('+ - * & | ^ == != < > <= >= && ||'), inner),
        spaced(inner, one('+ - * < =='), inner).map((text) => `(${text})`),
        fc.tuple(inner, one('/ %'), inner).map(([a, op, b]) => `${a} ${op} ((${b}) & 0x7e | 1)`),
        fc.tuple(inner, one('<< >>'), inner).map(([a, op, b]) => `((${a}) ${op} ((${b}) & 31))`),
        fc.tuple(inner, inner, inner).map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
        spaced(fc.constantFrom(...types.map((type) => `(${type})`)), inner),
      ),
    };
  });
  expectSameAsGcc(fc.sample(expression, { seed: 1, numRuns: 1500 }));
});

test('pointers, floats and sizeof follow C', () => {
  expectSameAsGcc([
    'cursor - points',
    '&points[2] - cursor',
    '(cursor + 1)->x + (1 + cursor)[-2].y + 1[points].x',
    '*(int *)((char *)points + 12)',
    '(*(struct point (*)[3])points)[2].y',
    '(long)&((struct point *)0)->y',
    'cursor > points && !none',
    'none && none->x',
    'none ? none->x : 7',
    '1 ? -1 : 2u',
    '0 ? 1.5 : 2',
    'sizeof points / sizeof points[0]',
    'sizeof(struct point[4]) + sizeof(int (*)(int, char)) + sizeof(long double)',
    'sizeof none->x + sizeof(1 / 0) + sizeof "four" + sizeof \'a\'',
    '(port_t) - 1',
    '(port) - 1',
    'f * 3 + 1',
    'f / 3',
    'd * l',
    '(float)16777217',
    '(float)ul',
    '(int)-2.9 + (unsigned char)f',
    '0x1.8p-2 + 1e3f + .5',
    'd < 0 == 1',
    "'\\x41' + '\\101' + '\\n' + '\\377'",
  ]);
});

test.each([
  ['points[0]@2', '{{x = 1, y = 2}, {x = 3, y = 4}}'],
  ['*text@4', '"kern"'],
  ['cursor.x', '3'],
  ['(enum level)9', 'HIGH'],
  ['(uint8_t)-1', '255'],
  ['none == NULL', '1'],
  ['total * 2,x', '0x18'],
  ['strlen(text)', '7'],
  ['!strcmp(text, "kernite") && strncmp(text, "kernel", 4) == 0', '1'],
  ['$pc == $rip && $sp <= $fp', '1'],
  ['(unsigned __int128)ul * ul', '340282366920938463426481119284349108225'],
])('%s is %s', (text, value) => expect(shown(text)).toBe(value));

test('assignments change the program, unless they are refused or not evaluated', () => {
  const at = frame();
  const results = ['s = 5', 's *= 3', 's++', '--s', 'sizeof s++', '0 && s++', '1 ? 0 : s++', 's'];
  expect(results.map((text) => evaluate(at, text).display())).toEqual([
    '5',
    '15',
    '15',
    '15',
    '2',
    '0',
    '0',
    '15',
  ]);
  expect(() => evaluate(at, 's++', { readOnly: true })).toThrow('an assignment is not allowed');
});

test("the caller's constants come after the program's own names", () => {
  const constant = () => 1n << 63n;
  expect(evaluate(frame(), 'SOME_FLAG + total', { constant }).display()).toBe(
    '9223372036854775820',
  );
});

test.each([
  ['cursr', "no variable named 'cursr' here; did you mean 'cursor'?"],
  ['bits.smal', "has no member 'smal'; did you mean 'small'?"],
  ['(widget *)0', "no type named 'widget'"],
  ['(long char)0', "'long char' is not a type"],
  ['i / (s - s)', 'division by zero'],
  ['1 << 32', 'cannot shift int by 32 bits'],
  ['none->x + 1', 'cannot read memory at 0x0'],
  ['*i', 'cannot dereference int'],
  ['f % 2', "'%' does not apply to float and int"],
  ['cursor * 2', "'*' does not apply to struct point * and int"],
  ['&bits.small', 'has no address'],
  ['main()', "does not run the program's functions"],
  ['$x0', 'x86_64 has no register $x0'],
])('%s is refused', (text, message) => expect(() => shown(text)).toThrow(message));

test.each([
  ['a +', 'expected a value at the end'],
  ['a[1', "expected ']' at the end"],
  ['a b', "expected an operator before 'b'"],
  ['a # b', "unexpected '#'"],
  ['"open', 'the closing " is missing'],
  ['09', "'09' is not a number"],
  ['18446744073709551616', '18446744073709551616 does not fit in 64 bits'],
  [`${'('.repeat(101)}1${')'.repeat(101)}`, 'the expression is nested more than 100 deep'],
  [`${'!'.repeat(200)}1`, 'the expression is nested more than 100 deep'],
  ['1+'.repeat(3000), 'the expression is longer than 4096 characters'],
  ['(cap_t)slot == 70 && ((item_t *)p)->n > (a) - 1', undefined],
])('syntax check %#', (text, problem) => expect(checkSyntax(text)).toBe(problem));

test('the longest expression allowed is evaluated', () => {
  expect(shown(`${'1+'.repeat(2047)}1`)).toBe('2048');
});

test.each([
  ['1 + po', 4, ['port', 'points']],
  ['tot', 0, ['total']],
  ['i * points[s + 301].', 20, ['x', 'y']],
  ['-(cursor + 1)->y', 15, ['y']],
  ['bits.n', 5, ['negative']],
  ['$rs', 0, ['$rsi', '$rsp']],
  ['nothing.', 8, []],
])('completing %s', (text, start, labels) => {
  const { start: found, items } = complete(frame(), text);
  expect([found, items.map(({ label }) => label)]).toEqual([start, labels]);
});
