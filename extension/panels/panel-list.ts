import * as vscode from 'vscode';
import { PANEL_IDS, PANELS } from '../../debug-adapter/protocol/panels';

function item(
  command: string,
  { title, icon, purpose }: (typeof PANELS)['cspace'],
): vscode.TreeItem {
  return {
    label: title,
    description: purpose,
    tooltip: purpose,
    iconPath: new vscode.ThemeIcon(icon),
    command: { command, title },
  };
}

/** The list in the Kernite view container, from which each panel opens. */
export function registerPanelList(): vscode.Disposable {
  const serial = { title: 'Serial Terminal', icon: 'plug', purpose: 'What guests print and read.' };
  return vscode.window.registerTreeDataProvider<vscode.TreeItem>('kernite.panels', {
    getTreeItem: (element) => element,
    getChildren: () => [
      ...PANEL_IDS.map((id) => item(`kernite.show.${id}`, PANELS[id])),
      item('kernite.showSerial', serial),
    ],
  });
}
