const FIRST_CAPACITY = 4;
const GROWTH = 1.5;
const BYTES_PER_CELL = Float64Array.BYTES_PER_ELEMENT;

/** Column 0 of every row. */
export const TIME = 0;
/** Column 1 of every row: the machine's instant. */
export const INSTANT = 1;

/** The bytes that a family of tables has allocated. */
export interface Ledger {
  bytes: number;
}

/** A table of numbers in one typed array, in order of time. Appending allocates almost never. */
export class Rows {
  length = 0;
  /** How many rows have been dropped from the front. */
  dropped = 0;
  cells = new Float64Array();

  constructor(
    readonly width: number,
    private readonly ledger: Ledger,
  ) {}

  get(row: number, column: number): number {
    return this.cells[row * this.width + column];
  }

  time(row: number): number {
    return this.cells[row * this.width];
  }

  /** Adds a row and returns the index of its first cell. CPUs' clocks differ, so time is clamped. */
  append(time: number, instant: number): number {
    const at = this.length * this.width;
    if (at === this.cells.length) this.keep(0, Math.max(FIRST_CAPACITY, this.length * GROWTH));
    this.cells[at + TIME] = at > 0 ? Math.max(time, this.cells[at - this.width]) : time;
    this.cells[at + INSTANT] = instant;
    this.length++;
    return at;
  }

  /** The first row whose `column` exceeds `value`, or `length`. */
  firstAfter(value: number, column = TIME): number {
    let low = 0;
    let high = this.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.get(middle, column) > value) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** The row in force at a time: the last that is not after it, or else the first. */
  at(time: number): number {
    return Math.max(0, this.firstAfter(time) - 1);
  }

  dropFirst(count: number): void {
    this.length -= count;
    this.dropped += count;
    this.keep(count, this.length);
  }

  dropAfterInstant(instant: number): void {
    this.length = this.firstAfter(instant, INSTANT);
  }

  private keep(firstRow: number, capacity: number): void {
    const { cells, width, length } = this;
    this.cells = new Float64Array(Math.ceil(capacity) * width);
    this.cells.set(cells.subarray(firstRow * width, (firstRow + length) * width));
    this.ledger.bytes += (this.cells.length - cells.length) * BYTES_PER_CELL;
  }
}
