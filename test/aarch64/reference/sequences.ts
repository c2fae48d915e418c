/** What random words cannot test: branches, and instructions whose meaning depends on others. */

const CONDITIONS = 'eq ne cs cc mi pl vs vc hi ls ge lt gt le al nv'.split(' ');

/** The lifters specialise a condition by whatever set the flags. */
const FLAG_SETTERS = [
  ...['x', 'w'].flatMap((r) => [
    `cmp ${r}1, ${r}2`,
    `cmp ${r}1, 0`,
    `cmp ${r}1, 1`,
    `cmn ${r}1, ${r}2`,
    `cmn ${r}1, 0`,
    `cmn ${r}1, 1`,
    `tst ${r}1, ${r}2`,
    `subs ${r}1, ${r}1, ${r}2`,
    `adcs ${r}1, ${r}1, ${r}2`,
    `mov ${r}2, 1 << ${r === 'x' ? 63 : 31}; cmn ${r}1, ${r}2`,
    `cmp ${r}1, ${r}2; ccmp ${r}3, ${r}4, 4, lt`,
    `cmp ${r}1, ${r}2; ccmn ${r}3, 1, 2, hi; ccmp ${r}4, 2, 9, ge`,
  ]),
  'fcmp s1, s2',
  'fcmp d1, d2',
  'fcmpe d1, 0.0',
  'fcmp d1, d2; fccmp d3, d4, 1, mi',
  'msr nzcv, x1',
];

const skips = (branch: string) => `${branch} 1f; add x0, x0, 1; 1:`;
const LITERAL = 'b 2f; 1: .quad 0x8123456789abcdef, 0x0fedcba987654321; 2:';

/** An addend and two factors, where ordinary operations would give another result. */
const HARD_TO_FUSE = [
  ['s', '0x4b800001, 0x3f800001, 0x3f7ffffe'], // Just short of a tie,
  ['d', '0x4340000000000001, 0x3ff0000000000001, 0x3feffffffffffffe'],
  ['s', '0x00400001, 0x1a000001, 0x19fffffe'], // the same among the least numbers,
  ['d', '0x0360000000000001, 0x20b0000000000001, 0x1f4ffffffffffffe'],
  ['s', '0x80000000, 0x3f800000, 0x80000000'], // a negative zero,
  ['d', '0x8000000000000000, 0x3ff0000000000000, 0x8000000000000000'],
  ['d', '0, 0x5fefffffffffffff, 0x5fefffffffffffff'], // and halves whose product overflows.
];

/** With every flag set already, the host's result is taken whenever it seems right. */
function fuse([size, operands]: string[]) {
  const [v0, v1, v2] = [0, 1, 2].map((n) => `v${n}.${size === 's' ? '4s' : '2d'}`);
  return `mov x1, 0x9f; msr fpsr, x1; adr x1, 1f; ld3r {${v0}, ${v1}, ${v2}}, [x1]
    fmadd ${size}3, ${size}1, ${size}2, ${size}0; fmla ${v0}, ${v1}, ${v2}
    b 2f; 1: ${size === 's' ? '.word' : '.quad'} ${operands}; 2:`;
}

export const SEQUENCES: Record<string, string[]> = {
  conditions: FLAG_SETTERS.flatMap((setter) => [
    ...[0, 8].map((first) => {
      const uses = CONDITIONS.slice(first, first + 8);
      return [setter, ...uses.map((cond, n) => `csinc x${n + 8}, xzr, xzr, ${cond}`)].join(';');
    }),
    `${setter}; mrs x8, nzcv`,
    // Across blocks, the kind of the flags is not a constant.
    `${setter}; cbz xzr, 1f; 1: mrs x8, nzcv; cset x9, gt; adc x10, x10, x10`,
  ]),
  branches: [
    ...CONDITIONS.flatMap((cond) => [skips(`b.${cond}`), `cmp w1, w2; ${skips(`b.${cond}`)}`]),
    ...['cbz', 'cbnz'].flatMap((name) => ['x1', 'w1', 'xzr'].map((r) => skips(`${name} ${r},`))),
    ...['tbz', 'tbnz'].flatMap((name) => [0, 31, 32, 63].map((n) => skips(`${name} x1, ${n},`))),
    ...['b', 'bl'].map(skips),
    ...['br x1', 'blr x1', 'ret x1'].map((jump) => `adr x1, 1f; ${jump}; add x0, x0, 1; 1:`),
    ...['blr x30', 'ret'].map((jump) => `adr x30, 1f; ${jump}; add x0, x0, 1; 1:`),
    'mov x1, 5; 1: add x0, x0, x2; subs x1, x1, 1; b.ne 1b',
    'mov x1, 5; 1: add x0, x0, x2; sub x1, x1, 1; tbz x1, 63, 1b',
    'b 2f; 1: add x0, x0, 1; ret; 2: bl 1b; bl 1b',
  ],
  literals: ['ldr w1', 'ldr x1', 'ldrsw x1', 'ldr s1', 'ldr d1', 'ldr q1', 'prfm pldl1keep'].map(
    (load) => `${load}, 1f; ${LITERAL}`,
  ),
  fused: HARD_TO_FUSE.map(fuse),
  exclusives: [
    ...['b w', 'h w', ' w', ' x'].flatMap((size) => [
      `ldxr${size}2, [x1]; stxr${size.slice(0, -1)} w3, ${size.at(-1)}4, [x1]`,
      `ldaxr${size}2, [x1]; stlxr${size.slice(0, -1)} w3, ${size.at(-1)}4, [x1]`,
    ]),
    ...['w', 'x'].flatMap((r) => [
      `ldxp ${r}2, ${r}3, [x1]; stxp w4, ${r}5, ${r}6, [x1]`,
      `ldaxp ${r}2, ${r}3, [x1]; stlxp w4, ${r}5, ${r}6, [x1]`,
      `ldp ${r}2, ${r}3, [x1]; casp ${r}2, ${r}3, ${r}4, ${r}5, [x1]`,
      `ldr ${r}2, [x1]; casp ${r}2, ${r}3, ${r}4, ${r}5, [x1]`,
    ]),
    'ldxr x2, [x1]; clrex; stxr w3, x4, [x1]',
    'ldxr x2, [x1]; stxr w3, x4, [x1]; stxr w5, x6, [x1]',
    'ldxr x2, [x1]; add x1, x1, 64; stxr w3, x4, [x1]',
  ],
  system: [
    'nop; yield; sevl; dmb ish; dsb sy; isb; hint 34',
    'mrs x1, fpsr; mrs x2, fpcr',
    'and x1, x1, 0x7c00000; msr fpcr, x1; fadd d0, d1, d2',
    'and x1, x1, 0x0fffffff; msr fpsr, x1; fmul d0, d1, d2; mrs x2, fpsr',
    'sqadd v0.4s, v1.4s, v2.4s; mrs x1, fpsr; msr fpsr, xzr',
    'ldar x2, [x1]; dc zva, x1',
    'ldr x2, [x1]; dc cvau, x1; dc cvac, x1; dc civac, x1; ic ivau, x1',
  ],
};
