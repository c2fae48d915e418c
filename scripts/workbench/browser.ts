import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { chromium, type Page } from 'playwright-core';
import { findChromium } from '../host';
import { EditorWindow, PATIENCE_MS } from './editor-window';
import { folderUrl, startWorkbench } from './server';

const BROWSER_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

const SETTINGS = {
  // The terminal must draw into the page, where its text can be read.
  'terminal.integrated.gpuAcceleration': 'off',
  'editor.minimap.enabled': false,
  'editor.cursorBlinking': 'solid',
  'workbench.reduceMotion': 'on',
  'git.enabled': false,
};

interface WindowOptions {
  /** VS Code's command-line arguments that name paths. */
  paths?: Record<string, string>;
  /** Runs before the workbench loads. */
  prepare?(page: Page): Promise<void>;
}

export interface DrivenWorkbench {
  /** The folder of its build cache, which starts empty. */
  cache: string;
  /** With no folder, an empty window. */
  open(folder: string | undefined, options?: WindowOptions): Promise<EditorWindow>;
  close(): Promise<void>;
}

/** Real VS Code in a headless browser, with the packaged extension and settings of its own. */
export async function launchWorkbench(
  vsix: string,
  settings: object = {},
): Promise<DrivenWorkbench> {
  const home = mkdtempSync(path.join(os.tmpdir(), 'kernite-workbench-'));
  const cache = path.join(home, 'cache');
  const env = { KERNITE_CACHE: cache };
  const server = await startWorkbench({ home, vsix, env, settings: { ...SETTINGS, ...settings } });
  const browser = await chromium.launch({ executablePath: findChromium(), args: BROWSER_FLAGS });
  return {
    cache,
    async open(folder, { paths = {}, prepare } = {}) {
      const page = await browser.newPage({ viewport: { width: 1500, height: 940 } });
      page.setDefaultTimeout(PATIENCE_MS);
      await prepare?.(page);
      await page.goto(
        folder === undefined ? `${server.url}?ew=true` : folderUrl(server, folder, paths),
      );
      // The extension's icon shows once the workbench knows its debugger and commands.
      await page.locator('.activitybar [aria-label^="Kernite"]').first().waitFor();
      return new EditorWindow(page);
    },
    async close() {
      await browser.close();
      await server.stop();
      rmSync(home, { recursive: true, force: true, maxRetries: 10 });
    },
  };
}
