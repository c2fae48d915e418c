import path from 'node:path';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { CACHE } from '../../scripts/host';
import { VSIX } from './setup';
import { launchWorkbench } from '../../scripts/workbench/browser';

/** A workbench with the packaged extension, for one file of tests. Each test gets new windows. */
export function useWorkbench() {
  let workbench: Awaited<ReturnType<typeof launchWorkbench>>;
  beforeAll(async () => void (workbench = await launchWorkbench(VSIX)));
  afterAll(() => workbench.close());
  return {
    async open(...args: Parameters<typeof workbench.open>) {
      const editor = await workbench.open(...args);
      onTestFinished(async ({ task }) => {
        const picture = path.join(CACHE, 'failures', `${task.name.replace(/\W+/g, '-')}.png`);
        if (task.result?.state === 'fail') await editor.page.screenshot({ path: picture });
        // The workbench keeps a closed window's debug session, in case the window comes back.
        await editor.press('Shift+F5');
        await editor.page.close();
      });
      return editor;
    },
  };
}
