import type { Readable, Writable } from 'node:stream';
import { DebugSession, Response } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { errors, messageOf, RequestError } from '../errors';
import { ValueError } from '../values';
import { handlerFor } from '../requests';
import { Arguments } from './arguments';
import { Session } from './session';

/** Answers each DAP request once, in the order received, with a result or a catalogued error. */
class Adapter extends DebugSession {
  private readonly session = new Session((event) => this.sendEvent(event));
  private backlog = Promise.resolve();

  constructor(private readonly onClosed: () => void) {
    super();
    // The base class would end the session over one message that is not JSON.
    this.removeAllListeners('error');
    this.on('error', (event: DebugProtocol.Event) => this.onTransportError(String(event.body)));
  }

  override shutdown(): void {
    this.session.close();
    this.onClosed();
  }

  /** Requests that arrived before the input ended are still answered. */
  finishBacklog(): void {
    this.backlog = this.backlog.then(() => this.shutdown());
  }

  protected override dispatchRequest(request: DebugProtocol.Request): void {
    if (request.command === 'disconnect') this.session.cancelBuilds();
    this.backlog = this.backlog.then(() => this.answer(request));
  }

  private async answer(request: DebugProtocol.Request): Promise<void> {
    const response: DebugProtocol.Response = new Response(request);
    try {
      const handler = handlerFor(request.command);
      if (request.command !== 'initialize' && !this.session.isInitialized) {
        throw errors.notInitialized();
      }
      response.body = await handler(this.session, new Arguments(request.arguments));
    } catch (thrown) {
      const { id, message, notifies } = toRequestError(thrown);
      response.success = false;
      response.message = message;
      response.body = { error: { id, format: message, showUser: notifies } };
    }
    this.sendResponse(response);
    this.session.responseSent();
    if (request.command === 'disconnect' && response.success) this.shutdown();
  }

  private onTransportError(cause: string): void {
    if (/^(in|out)Stream error/.test(cause)) this.shutdown();
    else this.session.client.print('stderr', `Ignored a message that is not DAP. ${cause}\n`);
  }
}

function toRequestError(thrown: unknown): RequestError {
  if (thrown instanceof RequestError) return thrown;
  if (thrown instanceof ValueError) return errors.badValue(thrown.message);
  return errors.internal(messageOf(thrown));
}

/** Serves one debug session over DAP. Resolves when the client disconnects or the input ends. */
export function serveDap(input: Readable, output: Writable): Promise<void> {
  return new Promise((resolve) => {
    const adapter = new Adapter(resolve);
    adapter.removeAllListeners('close');
    adapter.start(input, output);
    for (const event of ['end', 'close']) input.once(event, () => adapter.finishBacklog());
  });
}
