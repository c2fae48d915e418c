import '@vscode/codicons/dist/codicon.css';
import './common/theme.css';
import { type FunctionComponent, render } from 'preact';
import { type PanelId, PANELS } from '../debug-adapter/protocol/panels';
import { Shell } from './common/shell';
import { CSpacePanel } from './cspace/cspace-panel';
import { DisplayPanel } from './display/display-panel';
import { IpcPanel } from './ipc/ipc-panel';
import { MemoryPanel } from './memory/memory-panel';
import { StatePanel } from './state/state-panel';
import { TimelinePanel } from './timeline/timeline-panel';
import { VSpacePanel } from './vspace/vspace-panel';

const VIEWS: Record<PanelId, FunctionComponent> = {
  cspace: CSpacePanel,
  vspace: VSpacePanel,
  timeline: TimelinePanel,
  ipc: IpcPanel,
  memory: MemoryPanel,
  state: StatePanel,
  display: DisplayPanel,
};

__webpack_nonce__ = document.currentScript?.nonce;

const id = document.body.dataset.panel as PanelId;
const View = VIEWS[id];

render(
  <Shell icon={PANELS[id].icon} purpose={PANELS[id].purpose}>
    <View />
  </Shell>,
  document.body.appendChild(document.createElement('main')),
);
