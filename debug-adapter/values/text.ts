/** Shows the program's characters and strings as C literals. */

import { isUtf8 } from 'node:buffer';

const ESCAPES: Partial<Record<string, string>> = {
  '\x07': '\\a',
  '\b': '\\b',
  '\t': '\\t',
  '\n': '\\n',
  '\v': '\\v',
  '\f': '\\f',
  '\r': '\\r',
  '\\': '\\\\',
};

/** Control and formatting characters could rearrange or hide the text around them. */
const INVISIBLE = /[\p{C}\p{Zl}\p{Zp}]/u;

const octal = (byte: number): string => `\\${byte.toString(8).padStart(3, '0')}`;

function escapeCodePoint(code: number, quote: string): string {
  const character = code >= 0 && code <= 0x10ffff ? String.fromCodePoint(code) : '\0';
  if (character === quote) return `\\${quote}`;
  if (!INVISIBLE.test(character) || ESCAPES[character]) return ESCAPES[character] ?? character;
  return code >= 0 && code < 0x80 ? octal(code) : `\\u{${(code >>> 0).toString(16)}}`;
}

export function quoteCodePoint(code: number): string {
  return `'${escapeCodePoint(code, "'")}'`;
}

export function quoteByte(byte: number): string {
  return byte < 0x80 ? quoteCodePoint(byte) : `'${octal(byte)}'`;
}

/** UTF-8 is shown as text, and any other byte as an escape. */
export function quoteBytes(bytes: Uint8Array): string {
  let text = '';
  for (let index = 0; index < bytes.length;) {
    const lead = bytes[index];
    const length = Math.max(Math.clz32(~(lead << 24)), 1);
    const sequence = Buffer.from(bytes.subarray(index, index + length));
    const isValid = isUtf8(sequence);
    text += isValid ? escapeCodePoint(sequence.toString().codePointAt(0) ?? 0, '"') : octal(lead);
    index += isValid ? length : 1;
  }
  return `"${text}"`;
}
