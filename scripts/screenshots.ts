// Remakes docs/images in the real workbench. Arguments, if any, name the scenes to remake.
import path from 'node:path';
import type { Locator } from 'playwright-core';
import { CACHE, ROOT, script } from './host';
import { packageExtension } from './vsix';
import { type DrivenWorkbench, launchWorkbench } from './workbench/browser';
import { type EditorWindow, lineOf, see } from './workbench/editor-window';

const IMAGES = path.join(ROOT, 'docs', 'images');
/** Long enough for a webview to follow a new theme or size. */
const SETTLE_MS = 1500;

const SETTINGS = {
  'window.autoDetectColorScheme': true,
  'workbench.preferredDarkColorTheme': 'Default Dark Modern',
  'workbench.preferredLightColorTheme': 'Default Light Modern',
  'debug.toolBarLocation': 'commandCenter',
  'debug.internalConsoleOptions': 'neverOpen',
  'editor.fontSize': 13,
  'editor.occurrencesHighlight': 'off',
  'editor.selectionHighlight': false,
};

interface Stop {
  editor: EditorWindow;
  file: string;
  line: number;
}

async function stopIn(
  workbench: DrivenWorkbench,
  sample: string,
  file: string,
  text: string,
): Promise<Stop> {
  const folder = path.join(ROOT, 'samples', sample);
  const line = lineOf(folder, file, text);
  const editor = await workbench.open(folder);
  await editor.openFile(file);
  await editor.toggleBreakpoint(line);
  await editor.press('F5');
  await editor.stoppedAt(path.basename(file), line);
  await editor.panel('cspace');
  return { editor, file: path.basename(file), line };
}

/** Gives the panels the whole window. */
async function maximise(editor: EditorWindow): Promise<void> {
  await editor.command('View: Join All Editor Groups');
  await editor.command('View: Toggle Primary Side Bar Visibility');
}

async function show(
  editor: EditorWindow,
  title: string,
  id: string,
  height: number,
): Promise<Locator> {
  await editor.page.setViewportSize({ width: 900, height });
  await editor.command(`Kernite: Show ${title}`);
  return editor.panel(id);
}

async function shoot({ page }: EditorWindow, name: string): Promise<void> {
  await page.mouse.move(0, 0);
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    await page.waitForTimeout(SETTLE_MS);
    const clip = (await page.locator('.editor-group-container').boundingBox())!;
    await page.screenshot({ path: path.join(IMAGES, `${name}-${colorScheme}.png`), clip });
  }
}

const SCENES: Record<string, (workbench: DrivenWorkbench) => Promise<EditorWindow>> = {
  async echo(workbench) {
    const { editor, file, line } = await stopIn(
      workbench,
      'echo',
      'server/server.c',
      'return reply;',
    );
    const { page } = editor;
    await editor.press('F5');
    await see(editor.variable('loud'), 'MICROKERNEL');
    await editor.stoppedAt(file, line);
    await page.setViewportSize({ width: 1600, height: 1000 });
    await page.emulateMedia({ colorScheme: 'dark' });
    for (const pane of ['Watch', 'Breakpoints'])
      await page.locator(`.pane-header[aria-label^="${pane}"]`).click();
    await editor.variable('seen').click();
    await editor.command('Kernite: Show VSpace');
    await editor.command('View: Move Editor into Group Below');
    await page.mouse.move(0, 0);
    await page.waitForTimeout(2 * SETTLE_MS);
    await page.screenshot({ path: path.join(IMAGES, 'debugging.png') });

    await maximise(editor);
    const cspace = await show(editor, 'CSpace', 'cspace', 760);
    await cspace.getByLabel('Thread').selectOption({ label: 'client' });
    await cspace.locator('.slot', { hasText: 'server:echo' }).getByRole('button').click();
    await see(cspace.locator('.capability'), 'Revoking');
    await page.setViewportSize({
      width: 900,
      height: Math.ceil((await cspace.locator('main').boundingBox())!.height) + 100,
    });
    await shoot(editor, 'cspace');

    await see(await show(editor, 'IPC', 'ipc', 380), 'microkernel');
    await shoot(editor, 'ipc');

    const memory = await show(editor, 'Physical Memory', 'memory', 860);
    await memory.locator('.untyped > button:enabled').nth(1).click();
    await shoot(editor, 'memory');

    await see(await show(editor, 'Kernel State', 'state', 560), /runs\sTCB/);
    await editor.press('Shift+F11');
    await editor.stoppedAt(
      file,
      lineOf(path.join(ROOT, 'samples/echo'), 'server/server.c', 'reply = shout('),
    );
    await editor.press('Shift+F11');
    await page.locator('.monaco-editor[data-uri$="/client.c"]').waitFor();
    await editor.command('View: Join All Editor Groups');
    await show(editor, 'Kernel State', 'state', 560);
    await shoot(editor, 'state');
    return editor;
  },

  async fork(workbench) {
    const { editor } = await stopIn(workbench, 'fork-cow', 'fork-cow.c', '*counter += 1');
    await maximise(editor);
    const vspace = await show(editor, 'VSpace', 'vspace', 900);
    await vspace.locator('.regions .page[data-state="cow"]').first().click();
    await shoot(editor, 'vspace');
    return editor;
  },

  async timeline(workbench) {
    const { editor } = await stopIn(workbench, 'periodic', 'periodic.c', 'return 0;');
    await maximise(editor);
    const timeline = await show(editor, 'Timeline', 'timeline', 540);
    await timeline.locator('canvas').click({ position: { x: 420, y: 215 } });
    await shoot(editor, 'timeline');
    return editor;
  },

  async display(workbench) {
    const { editor } = await stopIn(workbench, 'framebuffer', 'framebuffer.c', 'The square is at');
    await maximise(editor);
    await show(editor, 'Display', 'display', 630);
    await shoot(editor, 'display');
    return editor;
  },
};

script(async () => {
  const vsix = path.join(CACHE, 'kernite-lab.vsix');
  await packageExtension(vsix);
  const workbench = await launchWorkbench(vsix, SETTINGS);
  try {
    const named = process.argv.slice(2);
    for (const name of named.length > 0 ? named : Object.keys(SCENES)) {
      await (await SCENES[name](workbench)).page.close();
    }
  } finally {
    await workbench.close();
  }
});
