import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, writeProject } from '../support/guest';
import { useWorkbench } from './fixture';
import { lineOf, see } from '../../scripts/workbench/editor-window';

const workbench = useWorkbench();

function copyOfEcho() {
  const folder = path.join(writeProject(), 'écho copy');
  cpSync(path.join(ROOT, 'samples', 'echo'), folder, { recursive: true });
  return folder;
}

test('F5 stops in a client and in its server, and shows the spaces of each', async () => {
  const folder = copyOfEcho();
  const call = lineOf(folder, 'client/client.c', 'trona_call(');
  const count = lineOf(folder, 'server/server.c', 'seen->requests++');
  const editor = await workbench.open(folder);
  await editor.openFile('server/server.c');
  await editor.toggleBreakpoint(count);
  await editor.openFile('client/client.c');
  await editor.toggleBreakpoint(call);

  await editor.press('F5');
  await editor.stoppedAt('client.c', call);
  await editor.variable('exchange').click();
  await see(editor.variable('sent'), '"hello"');
  let cspace = await editor.panel('cspace');
  await see(cspace.locator('.cnode > header'), /CNode\s*client/);
  const toServer = cspace.locator('.slot', { hasText: 'server:echo' });
  await see(toServer, /Endpoint\s*server.*badge \d+/);
  expect(await toServer.locator('.right').allTextContents()).toEqual(['SEND', 'CALL']);
  await editor.showTab('VSpace');
  let vspace = await editor.panel('vspace');
  expect(await editor.chosenThread(vspace)).toBe('client');
  await see(vspace.locator('[data-region="code"]'), /r-x.*\.text.*pc/);
  await see(vspace.locator('[data-region="stack"]'), /rw-.*sp/);
  await see(vspace.locator('[data-region="IPC buffer"]'), '0x200000');

  await editor.press('F5');
  await editor.stoppedAt('server.c', count);
  await see(editor.variable('seen'), 'requests = 0');
  await editor.press('F10');
  await editor.stoppedAt('server.c', count + 1);
  await see(editor.variable('seen'), 'requests = 1');
  vspace = await editor.panel('vspace');
  await expect.poll(() => editor.chosenThread(vspace)).toBe('server');
  await editor.showTab('CSpace');
  cspace = await editor.panel('cspace');
  await see(cspace.locator('.cnode > header'), /CNode\s*server/);
  await see(cspace.locator('.slot', { hasText: /Endpoint\s*server/ }), /RECV|all rights/);

  await editor.command('Remove All Breakpoints');
  await editor.press('F5');
  const lastLine = readFileSync(path.join(folder, 'expected.txt'), 'utf8')
    .trim()
    .split('\n')
    .at(-1);
  await see(editor.page.locator('.repl'), lastLine);
  await see(cspace, 'The run has ended');
});

test('a step crosses IPC forwards and backwards, and the timeline jumps in time', async () => {
  const folder = copyOfEcho();
  const call = lineOf(folder, 'client/client.c', 'trona_call(');
  const loop = lineOf(folder, 'server/server.c', 'while (error');
  const editor = await workbench.open(folder);
  await editor.openFile('client/client.c');
  await editor.toggleBreakpoint(call);
  await editor.press('F5');
  await editor.stoppedAt('client.c', call);

  await editor.press('F11');
  await editor.stoppedAt('server.c', loop);
  await see(editor.page.locator('.debug-call-stack'), 'from client');
  await editor.page.locator('.debug-toolbar .codicon-debug-step-back').click();
  await editor.stoppedAt('client.c', call);

  await editor.press('F5');
  await see(editor.variable('exchange'), '"microkernel"');
  await editor.command('Kernite: Show Timeline');
  const timeline = await editor.panel('timeline');
  await timeline.getByRole('searchbox').fill('ReplyRecv');
  await timeline.getByRole('searchbox').press('Enter');
  await see(timeline.locator('.timeline-item'), 'ReplyRecv by server');
  await timeline.getByText('Go to this moment').click();
  await editor.stoppedAt('server.c', lineOf(folder, 'server/server.c', 'trona_reply_recv('));
});

test('a compile error lands in Problems, and a null dereference stops on its line', async () => {
  const folder = writeProject({
    'broken.c': 'int main(void) {\n    return missing;\n}\n',
    'null.c': 'int main(void) {\n    int *nothing = 0;\n    return *nothing;\n}\n',
  });
  const editor = await workbench.open(folder);
  await editor.openFile('broken.c');
  await editor.press('F5');
  await see(editor.page.locator('.monaco-dialog-box'), "use of undeclared identifier 'missing'");
  await editor.press('Escape');
  await see(editor.page.locator('.markers-panel'), /undeclared identifier.*Ln 2, Col 12/);

  await editor.openFile('null.c');
  await editor.press('F5');
  await editor.stoppedAt('null.c', 3);
  await see(editor.page.locator('.exception-widget'), /null/i);
});

test('a deadlock stops and says who waits for whom', async () => {
  const peer = (name, other) => ({
    [`${name}/${name}.service`]: `[Service]\nName=${name}\n[Capabilities]\nRequire=${other}:main\n`,
    [`${name}/${name}.c`]: `#include <trona.h>
int main(void) {
    struct trona_msg msg = TRONA_MSG(1);
    return trona_request(trona_require("${other}:main"), &msg);
}`,
  });
  const editor = await workbench.open(
    writeProject({ ...peer('ping', 'pong'), ...peer('pong', 'ping') }),
  );
  await editor.openFile('ping/ping.c');
  await editor.press('F5');
  await see(editor.page.locator('.exception-widget'), /deadlock/i);
  await see(
    editor.page.locator('.repl'),
    /ping.*calling pong[^]*pong.*calling ping|pong.*calling ping[^]*ping.*calling pong/,
  );
});

test('the serial terminal carries keys to a program and its answer back', async () => {
  const source = `#include <stdio.h>
int main(void) {
    int n = 0;
    printf("number? ");
    scanf("%d", &n);
    printf("twice is %d\\n", 2 * n);
}`;
  const editor = await workbench.open(writeProject({ 'ask.c': source }));
  await editor.openFile('ask.c');
  await editor.press('F5');
  const terminal = editor.page.locator('.terminal-wrapper.active .xterm-rows');
  await see(terminal, 'number?');
  await terminal.click({ force: true });
  await editor.page.keyboard.type('21\n');
  await see(terminal, /number\?\s21\s*twice\sis\s42/);
});
