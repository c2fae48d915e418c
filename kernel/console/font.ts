export const GLYPH_WIDTH = 3;
export const GLYPH_HEIGHT = 5;

/** Each glyph is its character, then an octal digit for each row, whose bits are the pixels. */
const DRAWINGS = `
  !22202 "55000 #57575 $36236 %51245 &25253 '22000 (12221 )42224 *52500 +02720 ,00024 -00700 .00002
  /11244 075557 126227 261247 361216 455711 574616 634757 771222 875757 975716 :02020 ;02024 <12421
  =07070 >42124 ?61202 @25743 A25755 B65656 C34443 D65556 E74647 F74644 G34553 H55755 I72227 J11152
  K55655 L44447 M57755 N65555 O25552 P65644 Q25563 R65655 S34216 T72222 U55557 V55552 W55775 X55255
  Y55222 Z71247 [64446 \\44211 ]31113 ^25000 _00007 \`42000 {32623 |22222 }62326 ~03600`;

const GLYPHS = new Map(
  DRAWINGS.trim()
    .split(/\s+/)
    .map((drawing) => [drawing[0], [...drawing.slice(1)].map(Number)]),
);
const BLANK = [0, 0, 0, 0, 0];

/** The rows of a byte's glyph. There are capitals only, and what is not ASCII shows as `?`. */
export function glyphOf(byte: number): readonly number[] {
  return GLYPHS.get(byte < 0x80 ? String.fromCharCode(byte).toUpperCase() : '?') ?? BLANK;
}
