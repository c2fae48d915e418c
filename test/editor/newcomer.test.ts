import path from 'node:path';
import { test } from 'vitest';
import { writeProject } from '../support/guest';
import { useWorkbench } from './fixture';
import { see } from '../../scripts/workbench/editor-window';

const workbench = useWorkbench();

test('from an empty window, through New Project and an edit, to F5', async () => {
  const folder = path.join(writeProject(), 'my first');
  const editor = await workbench.open(undefined);
  await editor.command('Kernite: New Project');
  await see(editor.page.locator('.quick-input-title'), 'New Kernite project');
  await editor.answer('hello', 'hello');
  await see(editor.page.locator('.quick-input-message'), 'The folder');
  await editor.answer(folder);

  const source = editor.page.locator('.editor-instance .monaco-editor[data-uri$=".c"]');
  await source.locator('.view-line', { hasText: 'main(' }).click();
  await editor.page.keyboard.press('End');
  await editor.page.keyboard.insertText(' printf("%d is new\\n", 6 * 7);');
  await editor.press('F5');
  await see(editor.page.locator('.repl'), '42 is new');
});
