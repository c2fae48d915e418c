import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { lineOf, see } from '../../scripts/workbench/editor-window';
import { kernite, ROOT, writeC, writeProject } from '../support/guest';
import { useWorkbench } from './fixture';

const workbench = useWorkbench();

test('opening a recording replays it, with the sources that it carries', async () => {
  const folder = writeProject({ 'other.c': '' });
  const program = writeC('int main(void) {\n    int *nothing = 0;\n    return *nothing;\n}\n');
  expect(
    (await kernite(['run', program, '--record', path.join(folder, 'crash.krec')])).status,
  ).toBe(139);
  const editor = await workbench.open(folder);
  // A window that is still starting does not yet know which extension opens which files.
  await editor.openFile('other.c');
  await editor.page.locator('.explorer-folders-view [aria-label^="crash.krec"]').first().click();
  await editor.stoppedAt('main.c', 3);
  await see(editor.variable('nothing'), /0x0|NULL/);
});

test('Explore Schedules finds a lost update, and opens the run at its failure', async () => {
  const source = readFileSync(path.join(ROOT, 'samples/races/lost-update/lost-update.c'));
  const folder = writeProject({ 'race.c': source });
  const editor = await workbench.open(folder);
  await editor.openFile('race.c');
  await editor.command('Kernite: Explore Schedules');
  await see(editor.page.locator('.notifications-toasts'), /[1-9]\d* failed/);
  await editor.page
    .locator('.notifications-toasts')
    .getByRole('button', { name: 'Cancel' })
    .click();
  await editor.answer('', 'Assertion failed');
  await see(
    editor.page.locator('.debug-call-stack'),
    new RegExp(`main\\s*race\\.c\\s*${lineOf(folder, 'race.c', 'assert(')}`),
  );
});
