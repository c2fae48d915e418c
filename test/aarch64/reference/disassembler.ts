import loadCapstone from '@alexaltea/capstone-js';

const loading = loadCapstone().then(
  (capstone) => new capstone.Capstone(capstone.ARCH_ARM64, capstone.MODE_LITTLE_ENDIAN),
);
let engine: Awaited<typeof loading>;

/** `disassemble` works once this has settled. */
export const disassemblerReady = loading.then((loaded) => void (engine = loaded));

/** Capstone's text for a word, or the empty string if it is no instruction. */
export function disassemble(word: number) {
  let text = '';
  engine.disasm_iter(new Uint8Array(Uint32Array.of(word).buffer), 0, ({ mnemonic, op_str }) => {
    text = `${mnemonic} ${op_str}`.trim();
  });
  return text;
}

export const hex = (word: number) => (word >>> 0).toString(16).padStart(8, '0');
