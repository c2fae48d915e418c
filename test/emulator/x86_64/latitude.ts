import { lifterFor } from '../../../emulator/x86_64';
import type { Ignored, inspect } from './compare';
import type { Encoding } from './encodings';
import { At, GENERAL, PAGE_FAULT, registerAt } from './processors';

/** Their results are this machine's own, or approximate. behaviour.test.ts covers them. */
const NOT_THE_HOSTS =
  /^(Syscall|Cpuid|Rdtscp?|(Rd|Wr)[fg]sbase|Rcp[sp]s|Rsqrt[sp]s|Int|Int1|Popfq?|Maskmovdqu)$/;

const UNDEFINED_RESULT: Ignored = Object.fromEntries(
  [...GENERAL, 'data'].map((name) => [name, -1n]),
);

export function comparable({ instruction, form, bytes }: Encoding) {
  const [target] = instruction.operands;
  const branches = /^(J|Loop|Call)/.test(form) && target.kind === 'immediate';
  const loopsBack = branches && Number(target.value) >> 4 === instruction.address >> 4;
  // Intel and AMD disagree about these, and about which reserved hints have a meaning.
  const disputed =
    (/^(J|Loop|Call|Ret)/.test(form) && bytes.includes(0x66)) ||
    (/^Loop/.test(form) && instruction.repeat) ||
    /^(Reservednop|Pause|Movsxd_r16)/.test(form);
  const lifted = lifterFor(instruction) !== undefined && !/^(Call|Jmp)_m16/.test(form);
  return lifted && !NOT_THE_HOSTS.test(instruction.mnemonic) && !loopsBack && !disputed;
}

/** What the architecture leaves undefined, and what docs/emulator.md says is not modelled. */
export function undefinedBy(
  encoding: Encoding,
  facts: ReturnType<typeof inspect>,
  state: Buffer,
  host: Buffer,
): Ignored {
  const { mnemonic, operands } = encoding.instruction;
  const ignored: Ignored = {
    rflags: BigInt(facts.flagsUndefined),
    fstat: BigInt(facts.codesUndefined),
  };
  if (/^(Sh[lr]d?|Sa[lr])$/.test(mnemonic)) {
    const last = operands.at(-1)!;
    const raw = last.kind === 'immediate' ? Number(last.value) : state[registerAt('rcx')];
    const count = raw & (operands[0].bits === 64 ? 63 : 31);
    ignored.rflags = BigInt(
      (count > 0 ? 0x10 : 0) | (count > 1 ? 0x800 : 0) | Number(count >= operands[0].bits),
    );
    if (count > operands[0].bits && mnemonic.endsWith('d')) return UNDEFINED_RESULT;
  }
  if (/^Bswap_r16/.test(encoding.form)) return UNDEFINED_RESULT;
  // Any address of a large operand that lies in the missing page may be reported.
  if (/^F/.test(mnemonic)) ignored.address = 0xfffn;
  if (/^Fu?comi/.test(mnemonic)) ignored.fstat = 0x200n;
  // The host has more bits in MXCSR.
  if (/^Fxsave/.test(mnemonic)) ignored.data = 0xffffn << 112n;
  if (/^(F.*save|Fnstenv|Enter)/.test(mnemonic) && host[At.VECTOR] === PAGE_FAULT)
    ignored.data = -1n;
  // How far a partial remainder gets is up to the processor.
  const incomplete = host.readUInt16LE(At.FPU + 2) & 0x400;
  if (/^Fprem/.test(mnemonic) && incomplete) return { st: -1n, fstat: -1n };
  // Outside the first stage, SSE leaves the inexact, underflow and denormal flags to be set earlier.
  if (state[At.VECTOR]) ignored.mxcsr = 0x32n;
  return ignored;
}
