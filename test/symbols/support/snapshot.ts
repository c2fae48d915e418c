import { readFileSync } from 'node:fs';
import { Program, unwind, type Target } from '../../../debug-adapter/symbols';
import { recordWithGdb, type GdbStop } from './gdb';
import { buildForLinux, type LinuxBuild } from './linux';

/** The loadable segments of an ELF file, read without the code under test. */
function segmentsOf(elf: Buffer, bias: number) {
  return Array.from({ length: elf.readUInt16LE(56) }, (_, index) => {
    const header = elf.subarray(Number(elf.readBigUInt64LE(32)) + index * 56);
    const [offset, address, , size] = [8, 16, 24, 32].map((at) =>
      Number(header.readBigUInt64LE(at)),
    );
    const bytes = Buffer.from(elf.subarray(offset, offset + size));
    return header.readUInt32LE(0) === 1 ? [{ start: address + bias, bytes }] : [];
  }).flat();
}

/** A program's image, and over it the registers and memory that GDB saw at one stop. */
export function targetOf(elf: Buffer, stop?: GdbStop, bias = 0): Target {
  const registers = stop?.registers.map(BigInt) ?? [];
  const regions = [
    ...(stop?.memory ?? []).map(({ start, hex }) => ({ start, bytes: Buffer.from(hex, 'hex') })),
    ...segmentsOf(elf, bias),
  ];
  const view = (address: number, length: number) => {
    const region = regions.find(
      ({ start, bytes }) => address >= start && address < start + bytes.length,
    );
    return region?.bytes.subarray(address - region.start).subarray(0, length) ?? Buffer.alloc(0);
  };
  return {
    readMemory: (address, length) => Uint8Array.from(view(address, length)),
    writeMemory(address, bytes) {
      const place = view(address, bytes.length);
      if (place.length === bytes.length) place.set(bytes);
      return place.length === bytes.length;
    },
    readRegister: (register) => registers[register],
    writeRegister: (register, value) => void (registers[register] = value),
    tlsBase: () => BigInt(stop?.tlsBase ?? 0),
  };
}

/** Steps through `main` under GDB. `framesAt` gives our frames at the line marked `// MARK`. */
export function snapshotsOf(executable: string, source: string, step = 'step') {
  const elf = readFileSync(executable);
  const { bias, stops } = recordWithGdb(executable, ['main'], { step, withValues: false });
  const program = new Program(elf, bias);
  const lineOf = (mark: string) =>
    source.split('\n').findIndex((line) => line.endsWith(`// ${mark}`)) + 1;
  const stopAt = (mark: string) => {
    const stop = stops.main.find(({ frames }) => frames[0].line === lineOf(mark));
    if (!stop) throw new Error(`GDB did not stop at ${mark}`);
    return stop;
  };
  const framesAt = (mark: string) => unwind(program, targetOf(elf, stopAt(mark), bias));
  const framesIn = (name: string) => {
    const stop = stops.main.find(({ frames }) => frames[0].name === name);
    return unwind(program, targetOf(elf, stop, bias));
  };
  return { elf, program, framesIn, stops: stops.main, lineOf, stopAt, framesAt };
}

export function snapshotsOfC(source: string, build: LinuxBuild = { compiler: 'clang', flags: [] }) {
  return snapshotsOf(buildForLinux({ 'main.c': source }, build), source);
}
