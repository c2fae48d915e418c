/** A seeded generator, so that a failing case is the same on every run. */
export class Random {
  constructor(private state: number) {}

  word() {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return (mixed ^ (mixed >>> 15)) >>> 0;
  }

  below(limit: number) {
    return this.word() % limit;
  }

  oneIn(chances: number) {
    return this.below(chances) === 0;
  }

  pick<T>(choices: readonly T[]) {
    return choices[this.below(choices.length)];
  }

  bits(count: number) {
    let value = 0n;
    for (let made = 0; made < count; made += 32) value = (value << 32n) | BigInt(this.word());
    return BigInt.asUintN(count, value);
  }
}
