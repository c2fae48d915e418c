import type { Builder, Helper } from '../../ir/builder';
import { reverseBytes } from '../../ir/routines';
import type { Value } from '../../ir/value';
import { packFlags, setAllFlags, setLogicFlags, setResultFlags, updateFlags } from '../flags';
import { type Lifter, type Lifters, type Operands, typeFor } from '../lifter';
import { writeIf } from './moves';

/** `bt` and its relatives. In memory, a register selects any bit of a string around the operand. */
function bitTest(change?: (b: Builder, value: Value, bit: Value) => Value): Lifter {
  return (b, x) => {
    const { bits } = x;
    const type = typeFor(bits);
    const selector = x.read(1);
    let address = x.isMemory(0) ? x.address(0) : undefined;
    if (address && x.all[1].kind === 'register') {
      const bytes = b.shrS(b.signExtend(selector, bits, 'i64'), 3);
      address = b.add(address, b.and(bytes, -bits / 8));
    }
    const position = b.and(b.toType(selector, type), bits - 1);
    const value = address ? b.load(type, address, bits / 8) : x.read(0);
    updateFlags(b, { CF: b.bit(value, position) });
    if (!change) return;
    const result = change(b, value, b.shl(b.constant(type, 1), position));
    if (address) b.store(address, result, bits / 8);
    else x.write(0, result);
  };
}

function count(b: Builder, verb: 'clz' | 'ctz' | 'popcnt', value: Value): Value {
  return b.op(`${value.type}.${verb}`, value);
}

/** With a source of zero, the destination is left as it was. */
function scan(b: Builder, x: Operands, find: (source: Value) => Value): void {
  const source = x.read(1);
  setLogicFlags(b, x.bits, source);
  writeIf(b, x, b.ne(source, 0), x.all[0], find(source));
}

function countZeroes(b: Builder, x: Operands, find: (source: Value) => Value): void {
  const source = x.read(1);
  const result = find(source);
  setResultFlags(b, x.bits, result, { CF: b.isZero(source) });
  x.write(0, result);
}

function swapBytes(b: Builder, value: Value, bits: number): Value {
  return b.shrU(b.invoke(reverseBytes, b.toI64(value)), 64 - bits);
}

const CASTAGNOLI = 0x82f63b78;

const crc32: Helper = {
  result: 'i32',
  run(_, start, data, bits) {
    let crc = Number(start);
    for (let bit = 0n; bit < bits; bit += 8n) {
      crc ^= Number((data >> bit) & 0xffn);
      for (let round = 0; round < 8; round++) crc = (crc >>> 1) ^ (crc & 1 ? CASTAGNOLI : 0);
    }
    return BigInt(crc);
  },
};

export const bitLifters: Lifters = {
  Bt: bitTest(),
  Bts: bitTest((b, value, bit) => b.or(value, bit)),
  Btr: bitTest((b, value, bit) => b.and(value, b.not(bit))),
  Btc: bitTest((b, value, bit) => b.xor(value, bit)),
  Bsf: (b, x) => scan(b, x, (source) => count(b, 'ctz', source)),
  Bsr: (b, x) => scan(b, x, (source) => b.xor(count(b, 'clz', source), source.width - 1)),
  // Compilers emit these two as `rep bsf` and `rep bsr` for any processor.
  Tzcnt: (b, x) =>
    countZeroes(b, x, (source) => count(b, 'ctz', b.or(source, 1n << BigInt(x.bits)))),
  Lzcnt: (b, x) =>
    countZeroes(b, x, (source) => b.sub(count(b, 'clz', source), source.width - x.bits)),
  Popcnt(b, x) {
    const source = x.read(1);
    setAllFlags(b, packFlags(b, { ZF: b.isZero(source) }));
    x.write(0, count(b, 'popcnt', source));
  },
  Bswap: (b, x) => x.write(0, swapBytes(b, x.read(0), x.bits)),
  Crc32: (b, x) => x.write(0, b.call(crc32, b.toI32(x.read(0)), x.read(1), x.all[1].bits)),
};
