import path from 'node:path';
import * as vscode from 'vscode';
import { EXPECTED_FILE, findTestFolders, programOfTest, runTest } from '../toolchain/project-tests';
import { hasNamedService } from './language/kernite-project';
import { configurationFor } from './launch';

const TIMEOUT_FLAG = '--timeout=60';

function discover(controller: vscode.TestController): void {
  const items = (vscode.workspace.workspaceFolders ?? []).flatMap(({ uri: { fsPath: root } }) =>
    (hasNamedService(root) ? findTestFolders(root) : []).map((folder) => {
      const label = path.relative(root, folder) || path.basename(root);
      return controller.createTestItem(
        folder,
        label,
        vscode.Uri.file(path.join(folder, EXPECTED_FILE)),
      );
    }),
  );
  controller.items.replace(items);
}

function chosenItems(
  controller: vscode.TestController,
  { include, exclude }: vscode.TestRunRequest,
): vscode.TestItem[] {
  const items = include ?? [...controller.items].map(([, item]) => item);
  return items.filter((item) => !exclude?.includes(item));
}

async function runTests(
  controller: vscode.TestController,
  request: vscode.TestRunRequest,
  token: vscode.CancellationToken,
): Promise<void> {
  const run = controller.createTestRun(request);
  const cancellation = new AbortController();
  token.onCancellationRequested(() => cancellation.abort());
  const items = chosenItems(controller, request);
  items.forEach((item) => run.enqueued(item));
  for (const item of items) {
    run.started(item);
    const result = await runTest(item.id, [TIMEOUT_FLAG], cancellation.signal);
    if (token.isCancellationRequested) break;
    const { failure, expected, actual, log, seconds } = result;
    run.appendOutput((actual + log).replaceAll('\n', '\r\n'), undefined, item);
    if (failure === undefined) run.passed(item, seconds * 1000);
    else run.failed(item, vscode.TestMessage.diff(failure, expected, actual), seconds * 1000);
  }
  run.end();
}

/** One system is debugged at a time, so Debug takes the first of the chosen tests. */
async function debugTest(
  controller: vscode.TestController,
  request: vscode.TestRunRequest,
): Promise<void> {
  const item = chosenItems(controller, request).at(0);
  if (!item) return;
  const folder = vscode.workspace.getWorkspaceFolder(item.uri!);
  await vscode.debug.startDebugging(folder, configurationFor(programOfTest(item.id)));
}

/** Each project with an expected.txt is a test, as it is for `kernite test`. */
export function registerTests(): vscode.Disposable {
  const controller = vscode.tests.createTestController('kernite', 'Kernite');
  const { Run, Debug } = vscode.TestRunProfileKind;
  const refresh = (): void => discover(controller);
  controller.resolveHandler = controller.refreshHandler = refresh;
  controller.createRunProfile('Run', Run, (request, token) => runTests(controller, request, token));
  controller.createRunProfile('Debug', Debug, (request) => debugTest(controller, request));
  const watcher = vscode.workspace.createFileSystemWatcher(`**/${EXPECTED_FILE}`, false, true);
  return vscode.Disposable.from(
    controller,
    watcher,
    watcher.onDidCreate(refresh),
    watcher.onDidDelete(refresh),
  );
}
