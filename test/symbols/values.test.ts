import { describe, expect, test } from 'vitest';
import { assign, evaluate } from '../../debug-adapter/expression';
import { globalsOf, localsOf, registersOf, type DecoratedScalar } from '../../debug-adapter/values';
import { buildForLinux } from './support/linux';
import { snapshotsOf } from './support/snapshot';

const SOURCE = String.raw`
#include <stdbool.h>
#include <stdint.h>
typedef uint64_t word_t;
typedef word_t cap_t;
typedef struct message { word_t label; cap_t caps[2]; int status; } message_t;
struct node { int value; struct node *next; };
struct flags { unsigned low : 3; int middle : 9; unsigned high : 4; };
struct packet { int length; char body[]; };
enum colour { RED, GREEN, BLUE = 7 };
struct hidden *make_hidden(void);

int squares[20000] = {[19999] = 81};
char endless[3000] = {[0 ... 2999] = 'x'};
struct packet packet = {2, "hi"};
int twice(int n) { return 2 * n; }

int main(void) {
  long double tenth = 0.1L, vast = -1.5e4000L;
  __float128 quad = 1.0Q / 3;
  _Float16 half = 0.333f16;
  float _Complex wave = __builtin_complex(1.5f, -2.0f);
  double zero = -0.0, nan = __builtin_nan("");
  char letter = 'a', newline = '\n', high = '\377';
  uint8_t bytes[3] = {1, 65, 255};
  const char *raw = "\x1b[0m \xff \u202e";
  int __attribute__((vector_size(16))) lanes = {1, 2, 3, 4};
  int (*function)(int) = twice;
  int (*(*maze)[2])(const char *, ...) = 0;
  char *const volatile fixed = 0;
  struct node ring = {1, &ring}, other = {2, 0};
  struct node *wild = (struct node *)8, *far = (struct node *)0xffff800000000000;
  struct hidden *opaque = make_hidden();
  struct flags flags = {5, -200, 9};
  enum colour colour = GREEN;
  bool done = false;
  char name[8] = "old";
  message_t message = {42, {70, 71}, -1};
  int rows = 2, grid[rows][rows + 1];
  for (int i = 0; i < 6; i++) grid[i / 3][i % 3] = i;
  {
    int rows = 30, squares = 4;
    return rows + squares; // end
  }
}`;

const HIDDEN =
  'struct hidden { int secret; } one = {7}; struct hidden *make_hidden(void) { return &one; }';

describe.each(['clang', 'gcc'] as const)('built by %s', (compiler) => {
  const executable = buildForLinux(
    { 'main.c': SOURCE, 'hidden.c': HIDDEN },
    { compiler, flags: [] },
  );
  const run = snapshotsOf(executable, SOURCE);
  const frame = () => run.framesAt('end')[0];
  const value = (text: string) => evaluate(frame(), text);
  const withoutAddresses = (text: string) => text.replace(/0x[\da-f]{6,12}\b/g, 'ADDRESS');

  test.each([
    ['tenth', '0.1'],
    ['vast', '-1.5e+4000'],
    ['quad', '0.3333333333333333333333333333333333'],
    ['half', '0.333'],
    ['wave', '1.5 - 2i'],
    ['zero', '-0'],
    ['nan', 'nan'],
    ['letter', "97 'a'"],
    ['newline', "10 '\\n'"],
    ['high', "-1 '\\377'"],
    ['bytes', '{1, 65, 255}'],
    ['raw', 'ADDRESS "\\033[0m \\377 \\u{202e}"'],
    ['lanes', '{1, 2, 3, 4}'],
    ['function', 'ADDRESS <twice>'],
    ['ring', '{value = 1, next = ADDRESS}'],
    ['ring.next', 'ADDRESS {value = 1, next = ADDRESS}'],
    ['wild', '0x8 <cannot read memory at 0x8>'],
    ['far->next', '<cannot read memory at 0xffff800000000008>'],
    ['opaque', 'ADDRESS <one> {secret = 7}'],
    ['packet', '{length = 2, body = "hi"}'],
    ['grid', '{{0, 1, 2}, {3, 4, 5}}'],
    ['sizeof grid', '24'],
    ['message,x', '{label = 0x2a, caps = {0x46, 0x47}, status = 0xffffffff}'],
    ['colour,x', 'GREEN (0x1)'],
  ])('%s is shown as %s', (text, shown) => {
    const display = value(text).display();
    expect(text.endsWith(',x') ? display : withoutAddresses(display)).toBe(shown);
  });

  test.each([
    ['function', 'int (*)(int)'],
    ['maze', 'int (*(*)[2])(const char *, ...)'],
    ['grid', 'int[2][3]'],
    ['&message', 'message_t *'],
    ['ring.next', 'struct node *'],
    ['colour', 'enum colour'],
  ])('%s has type %s', (text, type) => expect(value(text).typeName).toBe(type));

  test('qualifiers of a pointer follow its star', () => {
    expect(value('fixed').typeName).toMatch(/^char \*(const volatile|volatile const)$/);
  });

  test('a long array comes in pages, and its summary is short', () => {
    const squares = value('::squares');
    expect(squares.indexedCount).toBe(20000);
    expect(squares.display()).toMatch(/^\{(0, ){20,60}…\}$/);
    const page = squares.children(19998, 100).map((child) => [child.expression, child.display()]);
    expect(page).toEqual([
      ['::squares[19998]', '0'],
      ['::squares[19999]', '81'],
    ]);
    expect(value('endless').display()).toBe(`"${'x'.repeat(1024)}"…`);
  });

  test('hidden variables stay visible', () => {
    const rows = localsOf(frame()).filter(({ name }) => name.startsWith('rows'));
    expect(rows.map((row) => `${row.name} = ${row.display()}`)).toEqual([
      'rows (shadowed) = 2',
      'rows = 30',
    ]);
    expect(globalsOf(frame()).find(({ name }) => name === 'squares')?.expression).toBe('::squares');
  });

  test('pointers open to what they point to, unless that is nothing', () => {
    expect(
      value('&ring')
        .children()
        .map((child) => child.expression),
    ).toEqual(['(&ring)->value', '(&ring)->next']);
    expect(
      value('&colour')
        .children()
        .map((child) => child.display()),
    ).toEqual(['GREEN']);
    expect(
      ['other.next', 'function', '(void *)&ring'].map((text) => value(text).hasChildren),
    ).toEqual([false, false, false]);
    expect(value('ring.next').memoryReference).toBe(value('ring').address);
  });

  test.each([
    ['flags.middle', '-256', 'flags', '{low = 5, middle = -256, high = 9}'],
    ['flags.low', '15', 'flags', '{low = 7, middle = -200, high = 9}'],
    ['message.caps[1]', '0xffffffffffffffff', 'message.caps', '{70, 18446744073709551615}'],
    ['colour', 'BLUE', 'colour', 'BLUE'],
    ['done', '256', 'done', 'true'],
    ['letter', "'\\t'", 'letter', "9 '\\t'"],
    ['tenth', '9007199254740993', 'tenth', '9007199254740993'],
    ['tenth', 'vast', 'tenth', '-1.5e+4000'],
    ['name', '"fresh"', 'name', '"fresh"'],
    ['ring', 'other', 'ring', '{value = 2, next = 0x0}'],
    ['$eax', '-2', '$rax & 0xffffffff', '4294967294'],
  ])('setting %s to %s', (target, text, check, shown) => {
    const at = frame();
    assign(at, evaluate(at, target), text);
    expect(evaluate(at, check).display()).toBe(shown);
  });

  test.each([
    ['name', '"much too long"', '14 bytes are too many to assign to char[8]'],
    ['ring', '1', 'cannot assign int to struct node'],
    ['wild->value', '1', 'cannot write memory at 0x8'],
    ['rows + 1', '1', 'not stored in memory or a register'],
  ])('%s cannot be set to %s', (target, text, message) => {
    expect(() => assign(frame(), value(target), text)).toThrow(message);
  });

  test('a decorator hears of typedefs and of the enclosing struct', () => {
    const decorate = ({ typedefs, parentTypes, sibling }: DecoratedScalar) =>
      [typedefs[0], ...parentTypes, sibling('status')].join('|');
    const [label, caps] = value('message').children();
    expect(label.display({ decorate })).toBe('42 (word_t|message_t|struct message|-1)');
    expect(caps.children()[0].display({ decorate })).toBe('70 (cap_t|)');
  });

  test('an outer frame has only the registers that calls preserve', () => {
    const [inner, outer] = run.framesIn('make_hidden');
    const shown = (at: typeof inner, name: string) =>
      registersOf(at)
        .find((row) => row.name === name)
        ?.display();
    expect(shown(inner, 'rip')).toMatch(/^0x[\da-f]+ <make_hidden\+\d+>$/);
    expect(shown(outer, 'rsp')).toBe(`0x${inner.cfa.toString(16)}`);
    expect(shown(outer, 'rbx')).toBe(shown(inner, 'rbx'));
    expect(shown(outer, 'rax')).toBe('<not saved>');
  });
});
