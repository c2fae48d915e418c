import { expect, test } from 'vitest';
import { writeProject } from '../support/guest';
import { useWorkbench } from './fixture';
import { prepareSuite } from './suite/prepare';

const workbench = useWorkbench();

test('the in-editor suite passes in the browser workbench', async () => {
  const { workspace, paths } = await prepareSuite(writeProject());
  const log = [];
  let exit;
  const status = new Promise((resolve) => (exit = resolve));
  const prepare = async (page) => {
    await page.exposeFunction('codeAutomationLog', (_type, args) => log.push(args.join(' ')));
    await page.exposeFunction('codeAutomationExit', exit);
  };
  await workbench.open(workspace, { paths, prepare });
  expect(await status, log.join('\n')).toBe(0);
  expect(log.filter((line) => line.includes('ok    ')).length).toBeGreaterThan(0);
});
