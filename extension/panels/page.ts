import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';
import { type PanelId, PANELS } from '../../debug-adapter/protocol/panels';

/** A panel's page. It holds no guest text: that arrives as JSON and becomes text nodes. */
export function panelPage(webview: vscode.Webview, assets: vscode.Uri, id: PanelId): string {
  const nonce = randomBytes(16).toString('base64');
  const asset = (name: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src ${webview.cspSource} 'unsafe-inline'`,
    `font-src ${webview.cspSource} data:`,
    // For Monaco, which fetches its worker and starts it from a blob.
    `connect-src ${webview.cspSource}`,
    'worker-src blob:',
  ];
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${PANELS[id].title}</title>
    <link rel="stylesheet" href="${asset('panel.css')}">
  </head>
  <body data-panel="${id}" data-worker="${asset('monaco-worker.js')}">
    <script nonce="${nonce}" src="${asset('panel.js')}"></script>
  </body>
</html>`;
}
