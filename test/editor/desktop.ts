// Runs the in-editor suite in desktop VS Code, which it downloads unless VSCODE names one.
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { runTests } from '@vscode/test-electron';
import { script } from '../../scripts/host';
import { prepareSuite } from './suite/prepare';

script(async () => {
  const scratch = mkdtempSync(path.join(os.tmpdir(), 'kernite-desktop-'));
  try {
    const { workspace, paths } = await prepareSuite(scratch);
    const launchArgs = [workspace, '--disable-extensions', '--disable-workspace-trust'];
    await runTests({ ...paths, launchArgs, vscodeExecutablePath: process.env.VSCODE });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
});
