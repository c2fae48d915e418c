import type { Helper, HelperContext } from '../ir/builder';
import { type Value, mask } from '../ir/value';
import { Cell } from '../memory/layout';

const MAX_OPERANDS = 8;

/** Numbers the helpers that generated code calls, and passes their operands through memory. */
export class Helpers {
  private readonly calls: { helper: Helper; widths: number[] }[] = [];
  private readonly numbers = new Map<Helper, Map<string, number>>();
  private readonly cells: BigUint64Array;

  constructor(
    buffer: ArrayBuffer,
    private readonly context: HelperContext,
  ) {
    this.cells = new BigUint64Array(buffer, Cell.HELPER_ARGUMENTS, 2 * MAX_OPERANDS);
  }

  /** The number by which to call `helper` with operands of these types. */
  numberOf(helper: Helper, operands: readonly Value[]): number {
    const widths = operands.map((operand) => operand.width);
    const byWidths = this.numbers.get(helper) ?? new Map<string, number>();
    const number = byWidths.get(widths.join()) ?? this.calls.push({ helper, widths }) - 1;
    this.numbers.set(helper, byWidths.set(widths.join(), number));
    return number;
  }

  call(number: number): void {
    const { helper, widths } = this.calls[number];
    const { cells } = this;
    const operands = widths.map((width, index) => {
      const low = cells[2 * index];
      return width === 128 ? (cells[2 * index + 1] << 64n) | low : low & mask(width);
    });
    const result = helper.run(this.context, ...operands);
    cells[0] = helper.result === 'i32' || helper.result === 'f32' ? result & mask(32) : result;
    if (helper.result === 'v128') cells[1] = result >> 64n;
  }
}
