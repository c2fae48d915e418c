export const PANEL_TITLES = {
  cspace: 'CSpace',
  vspace: 'VSpace',
} as const;

export type PanelId = keyof typeof PANEL_TITLES;

export interface SourceLine {
  file: string;
  line: number;
}

/** What a link asks a panel to show. Each panel takes the fields that mean something to it. */
export interface PanelFocus {
  threadId?: number;
  objectId?: number;
  capId?: number;
  address?: number;
}

export interface RunStatus {
  phase: 'none' | 'running' | 'stopped' | 'ended';
  /** Tells one run from the next: object and thread ids mean nothing across runs. */
  runId: string;
  /** The thread selected in the Call Stack view, or the last one that was. */
  threadId?: number;
  /** Rises whenever the models may have changed. */
  revision: number;
}

export type ToPanel =
  | { kernite: 'status'; status: RunStatus }
  | { kernite: 'focus'; focus: PanelFocus }
  | { kernite: 'response'; id: number; body?: unknown; error?: string };

export type FromPanel =
  | { kernite: 'ready' }
  | { kernite: 'request'; id: number; command: string; args: unknown }
  | { kernite: 'openSource'; source: SourceLine }
  | { kernite: 'openPanel'; panel: PanelId; focus: PanelFocus }
  | { kernite: 'start' };
