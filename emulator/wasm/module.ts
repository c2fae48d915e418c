import { ByteWriter, type Code, TYPE_CODES, type Type } from './code';

export interface ImportedFunction {
  readonly name: string;
  readonly parameters: readonly Type[];
  readonly results: readonly Type[];
}

export const WASM_PAGE = 2 ** 16;

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const Section = { TYPE: 1, IMPORT: 2, FUNCTION: 3, EXPORT: 7, CODE: 10 } as const;
const Kind = { FUNCTION: 0, TABLE: 1, MEMORY: 2 } as const;
const FUNCTION_TYPE = 0x60;
const FUNCTION_REFERENCE = 0x70;
const END = 0x0b;

/**
 * Compiles functions of one signature, and exports each under its position. From `env` the module
 * imports `memory`, optionally `table`, and the given functions; import n is function n and has
 * type n. Accesses at constant addresses below `leastBytes` need no bounds check.
 */
export function compileModule(
  functions: readonly Code[],
  imports: readonly ImportedFunction[],
  { table = false, leastBytes = 0 } = {},
): WebAssembly.Module {
  const module = new ByteWriter().bytes(HEADER);
  const section = (id: number, count: number, write: (out: ByteWriter) => void): void => {
    const content = new ByteWriter().unsigned(count);
    write(content);
    module.byte(id).sized(content.finish());
  };

  section(Section.TYPE, imports.length + 1, (out) => {
    for (const { parameters, results } of [...imports, functions[0]]) {
      out.byte(FUNCTION_TYPE).sized(typeCodes(parameters)).sized(typeCodes(results));
    }
  });
  section(Section.IMPORT, imports.length + (table ? 2 : 1), (out) => {
    const entry = (name: string): ByteWriter => out.sized(ascii('env')).sized(ascii(name));
    entry('memory')
      .bytes([Kind.MEMORY, 0])
      .unsigned(Math.floor(leastBytes / WASM_PAGE));
    if (table) entry('table').bytes([Kind.TABLE, FUNCTION_REFERENCE, 0, 0]);
    imports.forEach(({ name }, index) => entry(name).byte(Kind.FUNCTION).unsigned(index));
  });
  section(Section.FUNCTION, functions.length, (out) => {
    functions.forEach(() => out.unsigned(imports.length));
  });
  section(Section.EXPORT, functions.length, (out) => {
    functions.forEach((_, position) => {
      out.sized(ascii(`${position}`)).byte(Kind.FUNCTION);
      out.unsigned(imports.length + position);
    });
  });
  section(Section.CODE, functions.length, (out) => {
    for (const code of functions) {
      const body = new ByteWriter().unsigned(code.locals.length);
      for (const type of code.locals) body.byte(1).byte(TYPE_CODES[type]);
      out.sized(body.bytes(code.finish()).byte(END).finish());
    }
  });
  return new WebAssembly.Module(module.finish());
}

function typeCodes(types: readonly Type[]): number[] {
  return types.map((type) => TYPE_CODES[type]);
}

function ascii(text: string): number[] {
  return [...text].map((character) => character.charCodeAt(0));
}
