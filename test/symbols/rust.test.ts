import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { assign, evaluate } from '../../debug-adapter/expression';
import { unwind } from '../../debug-adapter/symbols';
import { globalsOf, localsOf } from '../../debug-adapter/values';
import { snapshotsOf, targetOf } from './support/snapshot';

const fixture = (name: string) => path.join(__dirname, 'fixtures', name);
const run = snapshotsOf(fixture('values.elf'), readFileSync(fixture('values.rs'), 'utf8'));
const frame = () => run.framesAt('all set')[0];
const shown = (text: string) =>
  evaluate(frame(), text)
    .display()
    .replace(/0x[\da-f]+( <.*?>)?/g, 'ADDRESS');

test('locals read as the source wrote them', () => {
  expect(localsOf(frame()).map((local) => `${local.name}: ${local.typeName}`)).toEqual(
    expect.arrayContaining([
      'numbers: [u16; 4]',
      'slice: &[u16]',
      'some: Option<u64>',
      'shadowed (shadowed): u8',
    ]),
  );
  const expected = {
    point: 'Point {x: 3, y: -4}',
    distance: 'Meters(1.5)',
    direction: 'South',
    shapes: '[Empty, Circle(Point {x: 3, y: -4}, 9), Rectangle {width: 2, height: 5}]',
    some: 'Some(18446744073709551615)',
    none: 'None',
    reference: 'Some(ADDRESS)',
    no_reference: 'None',
    outcome: 'Err(North)',
    huge: 'Some(-170141183460469231731687303715884105728)',
    text: '"héllo\\n"',
    numbers: '[10, 20, 30, 40]',
    slice: '[20, 30, 40]',
    pair: "(true, (233 'é', ()))",
    boxed: 'ADDRESS Point {x: 3, y: -4}',
    vector: '[-1, 2]',
    owned: '"heap"',
    shadowed: '4',
  };
  expect(Object.fromEntries(Object.keys(expected).map((name) => [name, shown(name)]))).toEqual(
    expected,
  );
});

test.each([
  ['slice[1] + vector[0]', '29'],
  ['slice.length', '3'],
  ['pair.1.0', "233 'é'"],
  ['shapes[1].0.y', '-4'],
  ['shapes[2].height', '5'],
  ['reference.0.x', '3'],
  ['boxed.y', '-4'],
  ['settings::RETRIES', '3'],
  ['direction == Direction::South', '1'],
  ['(u8)300', '44'],
  ['strcmp(owned, "heap")', '0'],
])('%s is %s', (text, value) => expect(shown(text)).toBe(value));

test("each child's expression gives that child", () => {
  let level = [...localsOf(frame()), ...globalsOf(frame())].filter(({ expression }) => expression);
  for (let depth = 0; depth < 3; depth++) {
    expect(level.length).toBeGreaterThan(5);
    for (const variable of level) {
      expect(evaluate(frame(), variable.expression!).display()).toBe(variable.display());
    }
    level = level.flatMap((variable) => variable.children());
  }
});

test('an enum is set by the name of a variant', () => {
  const at = frame();
  expect(assign(at, evaluate(at, 'direction'), 'North').display()).toBe('North');
});

test('frames have demangled names, and the lines that GDB gives', () => {
  expect(run.framesAt('in method').map(({ name }) => name)).toEqual([
    'values::Point::length',
    'values::run',
    'main',
    '_start',
  ]);
  expect(run.stops.length).toBeGreaterThan(100);
  for (const stop of run.stops) {
    const lines = unwind(run.program, targetOf(run.elf, stop)).map(({ source }) => source?.line);
    expect(lines.slice(-1 - stop.frames.length, -1)).toEqual(stop.frames.map(({ line }) => line));
  }
  expect(run.program.problems).toEqual([]);
});

test.each([
  ['length', 'in method'],
  ['values::Point::length', 'in method'],
  ['first', 'in generic'],
])('a breakpoint on %s is in that function', (name, mark) => {
  const functions = run.program.functionBreakpoints(name).map((at) => run.program.functionAt(at));
  expect(functions).toContainEqual(run.framesAt(mark)[0].function);
});
