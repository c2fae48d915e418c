/** Input that the guest has yet to read. */
export class ByteQueue {
  state = { bytes: [] as number[], next: 0 };

  get length(): number {
    return this.state.bytes.length - this.state.next;
  }

  push(bytes: Iterable<number>): void {
    for (const byte of bytes) this.state.bytes.push(byte & 0xff);
  }

  /** The next byte, or 0 if there is none. */
  take(): number {
    const byte = this.state.bytes[this.state.next++] ?? 0;
    if (this.length <= 0) this.state = { bytes: [], next: 0 };
    return byte;
  }
}
