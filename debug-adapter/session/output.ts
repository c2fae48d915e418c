import type { Client, OutputCategory } from './client';

/** Gathers what a run prints into few events, in order. */
export class Output {
  private readonly decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  private category: OutputCategory = 'stdout';
  private text = '';
  /** A carriage return waits to see whether a line feed follows it. */
  private heldReturn = '';

  constructor(private readonly client: Client) {}

  /** A character may be split between calls. CR LF becomes LF. */
  guest(bytes: Uint8Array): void {
    const text = this.heldReturn + this.decoder.decode(bytes, { stream: true });
    this.heldReturn = text.endsWith('\r') ? '\r' : '';
    this.add(
      'stdout',
      text.slice(0, text.length - this.heldReturn.length).replaceAll('\r\n', '\n'),
    );
  }

  line(category: OutputCategory, text: string): void {
    this.add(category, text.endsWith('\n') ? text : `${text}\n`);
  }

  flush(): void {
    if (this.text) this.client.print(this.category, this.text);
    this.text = '';
  }

  /** Nothing more will come. */
  finish(): void {
    this.add('stdout', this.heldReturn + this.decoder.decode());
    this.heldReturn = '';
    this.flush();
  }

  private add(category: OutputCategory, text: string): void {
    if (text === '') return;
    if (category !== this.category) this.flush();
    this.category = category;
    this.text += text;
  }
}
