/** The part of the package in use. It ships no types. */
declare module '@alexaltea/capstone-js' {
  interface Engine {
    disasm_iter(
      bytes: Uint8Array,
      address: number,
      visit: (instruction: { mnemonic: string; op_str: string }) => void,
    ): number;
  }

  export default function loadCapstone(): Promise<{
    ARCH_ARM64: number;
    MODE_LITTLE_ENDIAN: number;
    Capstone: new (arch: number, mode: number) => Engine;
  }>;
}
