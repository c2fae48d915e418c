import * as vscode from 'vscode';
import type { CurrentRun } from './current-run';

async function exportTrace(run: CurrentRun): Promise<void> {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  const target = await vscode.window.showSaveDialog({
    title: 'Export a trace for Perfetto',
    defaultUri: folder && vscode.Uri.joinPath(folder, 'trace.json'),
    filters: { 'Trace Event JSON': ['json'] },
  });
  if (!target) return;
  await run.request('kernite/exportTrace', { file: target.fsPath });
  void vscode.window.showInformationMessage('The trace is written. Open it in Perfetto.');
}

export function registerTraceExport(run: CurrentRun): vscode.Disposable {
  return vscode.commands.registerCommand('kernite.exportTrace', () => exportTrace(run));
}
