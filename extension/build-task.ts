import * as vscode from 'vscode';
import { hasNamedService } from './language/kernite-project';

const TASK_TYPE = 'kernite';

interface BuildDefinition extends vscode.TaskDefinition {
  program?: string;
  arch?: string;
}

function buildTask(
  cli: string,
  folder: vscode.WorkspaceFolder,
  definition: BuildDefinition,
): vscode.Task {
  const { program = '.', arch } = definition;
  const args = [cli, 'build', ...(arch === undefined ? [] : [`--arch=${arch}`]), '--', program];
  // In the desktop editor, this process is Electron.
  const options = { cwd: folder.uri.fsPath, env: { ELECTRON_RUN_AS_NODE: '1' } };
  const execution = new vscode.ProcessExecution(process.execPath, args, options);
  const task = new vscode.Task(definition, folder, 'build', TASK_TYPE, execution, '$kernite');
  task.group = vscode.TaskGroup.Build;
  return task;
}

export function registerBuildTask(cli: string): vscode.Disposable {
  return vscode.tasks.registerTaskProvider(TASK_TYPE, {
    provideTasks: () =>
      (vscode.workspace.workspaceFolders ?? [])
        .filter(({ uri }) => hasNamedService(uri.fsPath))
        .map((folder) => buildTask(cli, folder, { type: TASK_TYPE })),
    resolveTask: ({ scope, definition }) =>
      typeof scope === 'object' ? buildTask(cli, scope, definition) : undefined,
  });
}
