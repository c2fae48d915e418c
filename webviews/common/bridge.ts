import type { FromPanel, ToPanel } from '../../debug-adapter/protocol/panel-messages';
import type { ArgsOf, ModelOf, PanelCommand } from '../../debug-adapter/protocol/panel-requests';

declare function acquireVsCodeApi(): { postMessage(message: FromPanel): void };

const editor = acquireVsCodeApi();
let lastRequestId = 0;

export function post(message: FromPanel): void {
  editor.postMessage(message);
}

/** Returns the function that stops listening. */
export function listen(listener: (message: ToPanel) => void): () => void {
  // The workbench sends a webview messages of its own too.
  const onMessage = ({ data }: MessageEvent<ToPanel | undefined>): void => {
    if (data?.kernite) listener(data);
  };
  window.addEventListener('message', onMessage);
  return () => window.removeEventListener('message', onMessage);
}

export function request<Command extends PanelCommand>(
  command: Command,
  args: ArgsOf<Command>,
): Promise<ModelOf<Command>> {
  const id = ++lastRequestId;
  return new Promise((resolve, reject) => {
    const stopListening = listen((message) => {
      if (message.kernite !== 'response' || message.id !== id) return;
      stopListening();
      if (message.error === undefined) resolve(message.body as ModelOf<Command>);
      else reject(new Error(message.error));
    });
    post({ kernite: 'request', id, command, args });
  });
}
