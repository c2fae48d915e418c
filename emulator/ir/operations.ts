import { SIMD_PREFIX, type Type } from '../wasm/code';

/**
 * A pure operation. The IR's operations are WebAssembly's numeric instructions, under their own
 * names and with their own meaning; both tiers execute `code`.
 */
export interface Operation {
  /** The position in `OPERATIONS`. */
  readonly index: number;
  readonly name: string;
  /** The part of the name after the dot. */
  readonly verb: string;
  readonly parameters: readonly Type[];
  readonly result: Type;
  readonly code: readonly number[];
  readonly lane?: number;
}

export const OPERATIONS: Operation[] = [];

/** Operations by name, such as `Op['i64.add']`. */
export const Op: Record<string, Operation> = {};

const LETTERS: Record<string, Type> = { i: 'i32', l: 'i64', f: 'f32', d: 'f64', v: 'v128' };

/** A signature is written like `ll>i`, with the letters above. */
function define(name: string, signature: string, code: number[], lane?: number): Operation {
  const types = [...signature.replace('>', '')].map((letter) => LETTERS[letter]);
  const verb = name.slice(name.indexOf('.') + 1);
  const parameters = types.slice(0, -1);
  const result = types[parameters.length];
  const operation = { index: OPERATIONS.length, name, verb, parameters, result, code, lane };
  OPERATIONS.push(operation);
  return (Op[name] = operation);
}

/** Defines operations with consecutive opcodes; a dash leaves a gap. */
function run(shape: string, signature: string, first: number, verbs: string): void {
  const simd = signature.includes('v');
  verbs.split(' ').forEach((verb, offset) => {
    const opcode = first + offset;
    const simdCode = opcode < 0x80 ? [SIMD_PREFIX, opcode] : [SIMD_PREFIX, opcode, 1];
    if (verb !== '-') define(`${shape}.${verb}`, signature, simd ? simdCode : [opcode]);
  });
}

const INTEGER_COMPARISONS = 'eq ne lt_s lt_u gt_s gt_u le_s le_u ge_s ge_u';
const INTEGER_BINARY = 'add sub mul div_s div_u rem_s rem_u and or xor shl shr_s shr_u rotl rotr';
const FLOAT_COMPARISONS = 'eq ne lt gt le ge';
const FLOAT_UNARY = 'abs neg ceil floor trunc nearest sqrt';
const FLOAT_BINARY = 'add sub mul div min max copysign';
const CONVERT_I32 = 'convert_i32_s convert_i32_u';
const CONVERT_I64 = 'convert_i64_s convert_i64_u';

run('i32', 'i>i', 0x45, 'eqz');
run('i32', 'ii>i', 0x46, INTEGER_COMPARISONS);
run('i64', 'l>i', 0x50, 'eqz');
run('i64', 'll>i', 0x51, INTEGER_COMPARISONS);
run('f32', 'ff>i', 0x5b, FLOAT_COMPARISONS);
run('f64', 'dd>i', 0x61, FLOAT_COMPARISONS);
run('i32', 'i>i', 0x67, 'clz ctz popcnt');
run('i32', 'ii>i', 0x6a, INTEGER_BINARY);
run('i64', 'l>l', 0x79, 'clz ctz popcnt');
run('i64', 'll>l', 0x7c, INTEGER_BINARY);
run('f32', 'f>f', 0x8b, FLOAT_UNARY);
run('f32', 'ff>f', 0x92, FLOAT_BINARY);
run('f64', 'd>d', 0x99, FLOAT_UNARY);
run('f64', 'dd>d', 0xa0, FLOAT_BINARY);
run('i32', 'l>i', 0xa7, 'wrap_i64');
run('i64', 'i>l', 0xac, 'extend_i32_s extend_i32_u');
run('f32', 'i>f', 0xb2, CONVERT_I32);
run('f32', 'l>f', 0xb4, CONVERT_I64);
run('f32', 'd>f', 0xb6, 'demote_f64');
run('f64', 'i>d', 0xb7, CONVERT_I32);
run('f64', 'l>d', 0xb9, CONVERT_I64);
run('f64', 'f>d', 0xbb, 'promote_f32');
run('i32', 'f>i', 0xbc, 'reinterpret_f32');
run('i64', 'd>l', 0xbd, 'reinterpret_f64');
run('f32', 'i>f', 0xbe, 'reinterpret_i32');
run('f64', 'l>d', 0xbf, 'reinterpret_i64');
run('i32', 'i>i', 0xc0, 'extend8_s extend16_s');
run('i64', 'l>l', 0xc2, 'extend8_s extend16_s extend32_s');

['f>i', 'd>i', 'f>l', 'd>l'].forEach((signature, index) => {
  const name = `${LETTERS[signature[2]]}.trunc_sat_${LETTERS[signature[0]]}`;
  define(`${name}_s`, signature, [0xfc, 2 * index]);
  define(`${name}_u`, signature, [0xfc, 2 * index + 1]);
});

for (const [letter, type] of Object.entries(LETTERS)) {
  define(`${type}.select`, `${letter}${letter}i>${letter}`, [0x1b]);
}

/** The third operand is a constant: in WebAssembly it is the instruction's immediate. */
export const SHUFFLE = define('i8x16.shuffle', 'vvv>v', [SIMD_PREFIX, 0x0d]);

export type Shape = 'i8x16' | 'i16x8' | 'i32x4' | 'i64x2' | 'f32x4' | 'f64x2';

/** For each shape: its lane's letter, its lanes, and the opcodes of splat, extract and replace. */
const SHAPES: Record<Shape, [string, number, number, number, number]> = {
  i8x16: ['i', 16, 0x0f, 0x16, 0x17],
  i16x8: ['i', 8, 0x10, 0x19, 0x1a],
  i32x4: ['i', 4, 0x11, 0x1b, 0x1c],
  i64x2: ['l', 2, 0x12, 0x1d, 0x1e],
  f32x4: ['f', 4, 0x13, 0x1f, 0x20],
  f64x2: ['d', 2, 0x14, 0x21, 0x22],
};

/** One operation for each lane of each shape. Narrow lanes are extracted unsigned. */
export const EXTRACT_LANE = {} as Record<Shape, Operation[]>;
export const REPLACE_LANE = {} as Record<Shape, Operation[]>;

for (const shape of Object.keys(SHAPES) as Shape[]) {
  const [letter, count, splat, extract, replace] = SHAPES[shape];
  const perLane = (verb: string, signature: string, opcode: number): Operation[] =>
    Array.from({ length: count }, (_, lane) =>
      define(`${shape}.${verb}`, signature, [SIMD_PREFIX, opcode, lane], lane),
    );
  run(shape, `${letter}>v`, splat, 'splat');
  EXTRACT_LANE[shape] = perLane('extract_lane', `v>${letter}`, extract);
  REPLACE_LANE[shape] = perLane('replace_lane', `v${letter}>v`, replace);
}

const SATURATING = 'add add_sat_s add_sat_u sub sub_sat_s sub_sat_u';
const MIN_MAX = 'min_s min_u max_s max_u';
const SHIFTS = 'shl shr_s shr_u';
const halves = (verb: string, from: Shape): string =>
  `${verb}_low_${from}_s ${verb}_high_${from}_s ${verb}_low_${from}_u ${verb}_high_${from}_u`;

run('i8x16', 'vv>v', 0x0e, 'swizzle');
run('i8x16', 'vv>v', 0x23, INTEGER_COMPARISONS);
run('i16x8', 'vv>v', 0x2d, INTEGER_COMPARISONS);
run('i32x4', 'vv>v', 0x37, INTEGER_COMPARISONS);
run('f32x4', 'vv>v', 0x41, FLOAT_COMPARISONS);
run('f64x2', 'vv>v', 0x47, FLOAT_COMPARISONS);
run('v128', 'v>v', 0x4d, 'not');
run('v128', 'vv>v', 0x4e, 'and andnot or xor');
run('v128', 'vvv>v', 0x52, 'bitselect');
run('v128', 'v>i', 0x53, 'any_true');
run('f32x4', 'v>v', 0x5e, 'demote_f64x2_zero');
run('f64x2', 'v>v', 0x5f, 'promote_low_f32x4');

run('i8x16', 'v>v', 0x60, 'abs neg popcnt');
run('i8x16', 'v>i', 0x63, 'all_true bitmask');
run('i8x16', 'vv>v', 0x65, 'narrow_i16x8_s narrow_i16x8_u');
run('i8x16', 'vi>v', 0x6b, SHIFTS);
run('i8x16', 'vv>v', 0x6e, `${SATURATING} - - ${MIN_MAX} - avgr_u`);

run('i16x8', 'v>v', 0x7c, 'extadd_pairwise_i8x16_s extadd_pairwise_i8x16_u - - abs neg');
run('i16x8', 'vv>v', 0x82, 'q15mulr_sat_s - - narrow_i32x4_s narrow_i32x4_u');
run('i16x8', 'v>i', 0x83, 'all_true bitmask');
run('i16x8', 'v>v', 0x87, halves('extend', 'i8x16'));
run('i16x8', 'vi>v', 0x8b, SHIFTS);
run('i16x8', 'vv>v', 0x8e, `${SATURATING} - mul ${MIN_MAX} - avgr_u ${halves('extmul', 'i8x16')}`);

run('i32x4', 'v>v', 0x7e, 'extadd_pairwise_i16x8_s extadd_pairwise_i16x8_u');
run('i32x4', 'v>v', 0xa0, `abs neg - - - - - ${halves('extend', 'i16x8')}`);
run('i32x4', 'v>i', 0xa3, 'all_true bitmask');
run('i32x4', 'vi>v', 0xab, SHIFTS);
run('i32x4', 'vv>v', 0xae, `add - - sub - - - mul ${MIN_MAX} dot_i16x8_s`);
run('i32x4', 'vv>v', 0xbc, halves('extmul', 'i16x8'));

run('i64x2', 'v>v', 0xc0, `abs neg - - - - - ${halves('extend', 'i32x4')}`);
run('i64x2', 'v>i', 0xc3, 'all_true bitmask');
run('i64x2', 'vi>v', 0xcb, SHIFTS);
run('i64x2', 'vv>v', 0xce, 'add - - sub - - - mul eq ne lt_s gt_s le_s ge_s');
run('i64x2', 'vv>v', 0xdc, halves('extmul', 'i32x4'));

run('f32x4', 'v>v', 0x67, 'ceil floor trunc nearest');
run('f32x4', 'v>v', 0xe0, 'abs neg - sqrt');
run('f32x4', 'vv>v', 0xe4, 'add sub mul div min max pmin pmax');
run('f64x2', 'v>v', 0x74, 'ceil floor - - - - trunc');
run('f64x2', 'v>v', 0x94, 'nearest');
run('f64x2', 'v>v', 0xec, 'abs neg - sqrt');
run('f64x2', 'vv>v', 0xf0, 'add sub mul div min max pmin pmax');

run('i32x4', 'v>v', 0xf8, 'trunc_sat_f32x4_s trunc_sat_f32x4_u');
run('f32x4', 'v>v', 0xfa, 'convert_i32x4_s convert_i32x4_u');
run('i32x4', 'v>v', 0xfc, 'trunc_sat_f64x2_s_zero trunc_sat_f64x2_u_zero');
run('f64x2', 'v>v', 0xfe, 'convert_low_i32x4_s convert_low_i32x4_u');
