import { execFileSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { scratch } from './qemu';

/** ARMv8.0-A with these is what the emulator implements. */
const FEATURES = '--mattr=+lse,+crc,+rcpc';
const [RAW, OBJECT, LISTING] = ['words.bin', 'words.o', 'words.txt'].map((name) =>
  path.join(scratch, name),
);

/** The text of each word, without aliases; the empty string for one outside the feature level. */
export function disassembleAll(words: number[]) {
  writeFileSync(RAW, Uint32Array.from(words));
  execFileSync('llvm-objcopy', ['-I', 'binary', '-O', 'elf64-littleaarch64', RAW, OBJECT]);
  const options = ['-Dz', '-j', '.data', '--no-show-raw-insn', '-M', 'no-aliases', FEATURES];
  const output = openSync(LISTING, 'w');
  execFileSync('llvm-objdump', [...options, OBJECT], { stdio: ['ignore', output, 'inherit'] });
  closeSync(output);
  const lines = readFileSync(LISTING, 'latin1').matchAll(/^ *[0-9a-f]+:\s+([^<\n]*)/gm);
  return Array.from(lines, ([, text]) =>
    text
      .replace(/\/\/.*/, '')
      .replace('\t', ' ')
      .trim(),
  );
}

/** Assembles each of many short programs, which may use numbered labels. */
export function assembleAll(programs: string[]) {
  const SEPARATOR = 0xffff_fff0;
  const input = programs.map((text) => `${text}\n.word ${SEPARATOR}\n`).join('');
  execFileSync('llvm-mc', ['-triple=aarch64', '-filetype=obj', FEATURES, '-o', OBJECT], { input });
  execFileSync('llvm-objcopy', ['-O', 'binary', '-j', '.text', OBJECT, RAW]);
  const assembled: number[][] = [[]];
  for (const word of new Uint32Array(Uint8Array.from(readFileSync(RAW)).buffer)) {
    if (word === SEPARATOR) assembled.push([]);
    else assembled.at(-1)!.push(word);
  }
  return assembled.slice(0, -1);
}
