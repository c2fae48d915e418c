import * as vscode from 'vscode';
import { count, duration } from '../debug-adapter/protocol/format';
import type { ModelOf } from '../debug-adapter/protocol/panel-requests';
import type { CurrentRun } from './current-run';

/** The machine and its virtual time, for as long as one runs. */
export function registerStatusBar(run: CurrentRun): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('kernite.machine', vscode.StatusBarAlignment.Left);
  item.name = 'Kernite machine';
  item.tooltip = 'Architecture, CPUs and virtual time. Click for the timeline.';
  item.command = 'kernite.show.timeline';

  const refresh = async (): Promise<void> => {
    const machine = await run.request<ModelOf<'machine'>>('kernite/machine').catch(() => undefined);
    if (!machine || !run.isLive) return item.hide();
    item.text = `$(chip) ${machine.arch} · ${count(machine.cpus, 'CPU')} · ${duration(machine.time)}`;
    item.show();
  };
  return vscode.Disposable.from(item, run.onDidChange(refresh));
}
