/** The values and types of C's literals. */

import { DOUBLE, FLOAT, standardInteger } from '../values/builtin-types';
import { ValueError } from '../values/errors';
import { scalarValue, type Value } from '../values/value';

const INTEGER = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?l{0,2}|l{1,2}u)$/;
const DECIMAL_FLOAT = /^((?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+)([fl]?)$/;
const HEX_FLOAT = /^0x(?=\.?[\da-f])([\da-f]*)\.?([\da-f]*)p([+-]?\d+)([fl]?)$/;

const SIMPLE_ESCAPES = new Map(
  Object.entries({ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 }),
);

export function numberLiteral(text: string): Value {
  const lower = text.toLowerCase();
  const integer = INTEGER.exec(lower);
  if (integer) return integerLiteral(integer[1], integer[2]);
  const type = lower.endsWith('f') ? FLOAT : DOUBLE;
  const decimal = DECIMAL_FLOAT.exec(lower);
  if (decimal) return scalarValue(Number(decimal[1]), type);
  const [, whole, fraction, power] = HEX_FLOAT.exec(lower) ?? [];
  if (power === undefined) throw new ValueError(`'${text}' is not a number`);
  const scale = 2 ** (Number(power) - 4 * fraction.length);
  return scalarValue(Number(`0x${whole}${fraction}`) * scale, type);
}

/** It has the first type that holds it. As in GCC, a decimal too large for `long` is unsigned. */
function integerLiteral(digits: string, suffix: string): Value {
  const value = BigInt(digits.replace(/^0(?=\d)/, '0o'));
  const isUnsigned = suffix.includes('u');
  const candidates = [
    { size: 4, signed: true, allowed: !isUnsigned },
    { size: 4, signed: false, allowed: isUnsigned || digits.startsWith('0') },
    { size: 8, signed: true, allowed: !isUnsigned },
    { size: 8, signed: false, allowed: true },
  ].slice(suffix.includes('l') ? 2 : 0);
  const fit = candidates.find(
    ({ size, signed, allowed }) => allowed && value < 1n << BigInt(size * 8 - Number(signed)),
  );
  if (!fit) throw new ValueError(`${digits} does not fit in 64 bits`);
  return scalarValue(value, standardInteger(fit.size, fit.signed));
}

/** The UTF-8 bytes between the quotes of a character or string literal. */
export function literalBytes(quoted: string): number[] {
  const parts = quoted.slice(1, -1).matchAll(/\\(?:([0-7]{1,3})|x([\da-fA-F]+)|(.))|[^\\]+/gsu);
  return [...parts].flatMap(([text, octal, hex, escaped]) => {
    const code = octal ? parseInt(octal, 8) : hex ? parseInt(hex, 16) : SIMPLE_ESCAPES.get(escaped);
    if (code === undefined) return [...Buffer.from(escaped ?? text)];
    if (code > 0xff) throw new ValueError(`${text} does not fit in a character`);
    return [code];
  });
}
