import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import { KerniteEvent, KerniteRequest } from '../debug-adapter/protocol/messages';
import type { CurrentRun } from './current-run';

/** Output that comes before the terminal has opened is kept, up to this many characters. */
const BACKLOG_LIMIT = 1_000_000;
const RESET_TERMINAL = '\x1bc';

/** The machine's serial port as a terminal. It outlives a run, so its output can still be read. */
export class SerialTerminal implements vscode.Disposable {
  private readonly written = new vscode.EventEmitter<string>();
  private readonly subscriptions: vscode.Disposable;
  private terminal?: vscode.Terminal;
  /** Undefined once the terminal is open. */
  private backlog?: string = '';
  private runId = '';
  private wasOffered = false;

  constructor(private readonly run: CurrentRun) {
    this.subscriptions = vscode.Disposable.from(
      run.onDidChange(({ runId }) => this.beginRun(runId)),
      run.onDidSendEvent((event) => this.onEvent(event)),
      vscode.commands.registerCommand('kernite.showSerial', () => this.open().show()),
    );
  }

  private beginRun(runId: string): void {
    if (runId === this.runId) return;
    this.runId = runId;
    this.wasOffered = false;
    this.write(RESET_TERMINAL);
    this.open();
  }

  private onEvent(event: DebugProtocol.Event): void {
    if (event.event === 'output') {
      const { category, output } = (event as DebugProtocol.OutputEvent).body;
      if (category === 'stdout') this.write(output.replace(/\r?\n/g, '\r\n'));
    } else if (event.event === KerniteEvent.AWAITING_INPUT && !this.wasOffered) {
      this.wasOffered = true;
      this.open().show();
    }
  }

  private write(text: string): void {
    if (this.backlog === undefined) this.written.fire(text);
    else this.backlog = (this.backlog + text).slice(-BACKLOG_LIMIT);
  }

  private open(): vscode.Terminal {
    const pty: vscode.Pseudoterminal = {
      onDidWrite: this.written.event,
      open: () => {
        this.written.fire(this.backlog ?? '');
        this.backlog = undefined;
      },
      close: () => {
        this.terminal = undefined;
        this.backlog = '';
      },
      handleInput: (text) => {
        // A key that races the end of the run has nowhere to go.
        this.run.request(KerniteRequest.SERIAL_INPUT, { text }).catch(() => undefined);
      },
    };
    const iconPath = new vscode.ThemeIcon('plug');
    return (this.terminal ??= vscode.window.createTerminal({
      name: 'Kernite serial',
      iconPath,
      pty,
    }));
  }

  dispose(): void {
    this.subscriptions.dispose();
    this.terminal?.dispose();
  }
}
