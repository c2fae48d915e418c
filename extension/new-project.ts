import os from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import { BuildError } from '../toolchain/diagnostic';
import { addService, problemWithName, type ServiceKind } from '../toolchain/new-service';
import { createProject, TEMPLATES } from '../toolchain/templates';
import { projectOf } from './language/kernite-project';

/** Where a new project's first file is noted, for the window that opens it. */
const FILE_TO_OPEN = 'fileToOpen';

async function newProject(state: vscode.Memento): Promise<void> {
  const templates = Object.entries(TEMPLATES).map(([label, description]) => ({
    label,
    description,
  }));
  const template = await vscode.window.showQuickPick(templates, { title: 'New Kernite project' });
  if (!template) return;
  const suggested = path.join(os.homedir(), `kernite-${template.label}`);
  const typed = await vscode.window.showInputBox({
    title: 'New Kernite project',
    prompt: 'The folder to make it in. No file is overwritten.',
    value: suggested,
    valueSelection: [os.homedir().length + 1, suggested.length],
  });
  if (!typed) return;
  const folder = path.resolve(os.homedir(), typed.replace(/^~[\\/]/, ''));
  const source = createProject(template.label, folder).findLast((file) => file.endsWith('.c'));
  await state.update(FILE_TO_OPEN, source);
  const forceNewWindow = vscode.workspace.workspaceFolders !== undefined;
  await vscode.commands.executeCommand('vscode.openFolder', vscode.Uri.file(folder), {
    forceNewWindow,
  });
}

async function openFirstFile(state: vscode.Memento): Promise<void> {
  const file = state.get<string>(FILE_TO_OPEN);
  if (file === undefined || !vscode.workspace.getWorkspaceFolder(vscode.Uri.file(file))) return;
  await state.update(FILE_TO_OPEN, undefined);
  await vscode.window.showTextDocument(vscode.Uri.file(file), { preview: false });
}

async function newService(): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  const isInWorkspace = document && vscode.workspace.getWorkspaceFolder(document.uri);
  const project = isInWorkspace
    ? projectOf(document)
    : vscode.workspace.workspaceFolders?.[0].uri.fsPath;
  if (project === undefined) return vscode.commands.executeCommand('kernite.newProject');

  const kinds: { label: ServiceKind; description: string }[] = [
    { label: 'server', description: 'Answers calls for as long as the system runs' },
    { label: 'program', description: 'Runs to its end; the system shuts down after the last' },
  ];
  const title = `Add a service to ${path.basename(project)}`;
  const kind = await vscode.window.showQuickPick(kinds, { title });
  if (!kind) return;
  const validateInput = (text: string): string | undefined => problemWithName(project, text);
  const name = await vscode.window.showInputBox({ title, prompt: 'Its name', validateInput });
  if (name)
    await vscode.window.showTextDocument(vscode.Uri.file(addService(project, name, kind.label)));
}

async function reportingRefusal(action: Promise<void>): Promise<void> {
  try {
    await action;
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    void vscode.window.showErrorMessage(error.diagnostics[0].message);
  }
}

export function registerNewProject(state: vscode.Memento): vscode.Disposable {
  void openFirstFile(state);
  return vscode.Disposable.from(
    vscode.commands.registerCommand('kernite.newProject', () =>
      reportingRefusal(newProject(state)),
    ),
    vscode.commands.registerCommand('kernite.addService', () => reportingRefusal(newService())),
  );
}
