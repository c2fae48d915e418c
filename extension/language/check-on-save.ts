import * as vscode from 'vscode';
import { isError } from '../../toolchain/diagnostic';
import { checkProgram, writeCompileCommands } from '../../toolchain/editor-support';
import { findProgram } from '../find-program';
import type { Problems } from '../problems';
import { isGuestSource } from './kernite-project';

/** Compiles on each save. That fills the build cache too, so the next F5 has less to do. */
export function registerCheckOnSave(problems: Problems): vscode.Disposable {
  let underWay: AbortController | undefined;
  return vscode.workspace.onDidSaveTextDocument(async (document) => {
    if (!/\.[chs]$/i.test(document.fileName) || !isGuestSource(document)) return;
    const folder = vscode.workspace.getWorkspaceFolder(document.uri)?.uri.fsPath;
    const program = findProgram(folder, { path: document.fileName, text: document.getText() });
    if (program === undefined) return;

    underWay?.abort();
    const { signal } = (underWay = new AbortController());
    try {
      const diagnostics = await checkProgram({ program }, signal);
      if (signal.aborted) return;
      problems.show(diagnostics);
      if (!diagnostics.some(isError)) writeCompileCommands({ program });
    } catch (error) {
      if (!signal.aborted) throw error;
    }
  });
}
