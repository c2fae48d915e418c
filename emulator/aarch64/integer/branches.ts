import type { Builder } from '../../ir/builder';
import type { Value } from '../../ir/value';
import { type Encoding, type Fields, type Lifter, family, signed, single } from '../encoding';
import { holds } from '../flags';
import { read, write } from '../operands';
import { LINK_REGISTER } from '../state';

function relative({ pc, imm }: Fields, bits: number): number {
  return pc + 4 * signed(imm, bits);
}

function call(b: Builder, { pc }: Fields, target: Value | number): void {
  write(b, LINK_REGISTER, b.constant('i64', pc + 4));
  b.jump(target, 'call');
}

const compareAndBranch: Lifter = (b, f) => {
  const value = read(b, f.Rt, f.sf);
  b.jumpIf(f.nonzero ? b.ne(value, 0) : b.isZero(value), relative(f, 19));
};

const testAndBranch: Lifter = (b, f) => {
  const bit = b.and(read(b, f.Rt, f.bit >> 5), 1n << BigInt(f.bit));
  b.jumpIf(f.nonzero ? b.ne(bit, 0) : b.isZero(bit), relative(f, 14));
};

export const BRANCHES: readonly Encoding[] = [
  single('b', '000101 imm:26', (b, f) => b.jump(relative(f, 26))),
  single('bl', '100101 imm:26', (b, f) => call(b, f, relative(f, 26))),
  single('b.cond', '01010100 imm:19 0 cond:4', (b, f) =>
    b.jumpIf(holds(b, f.cond), relative(f, 19)),
  ),
  single('cbz cbnz', 'sf 011010 nonzero imm:19 Rt', compareAndBranch),
  single('tbz tbnz', 'bit 011011 nonzero bit:5 imm:14 Rt', testAndBranch),
  ...family('1101011 00 _ 11111 000000 Rn 00000', [
    ['br', '00', (b, { Rn }) => b.jump(read(b, Rn))],
    ['blr', '01', (b, f) => call(b, f, read(b, f.Rn))],
    ['ret', '10', (b, { Rn }) => b.jump(read(b, Rn), 'return')],
  ]),
];
