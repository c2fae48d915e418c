/** The panels. Icons are codicons. */
export const PANELS = {
  cspace: {
    title: 'CSpace',
    icon: 'key',
    purpose: 'The capabilities that a thread holds: all that it may do, and where each came from.',
  },
  vspace: {
    title: 'VSpace',
    icon: 'layers',
    purpose: "A thread's address space: what is mapped where, and which pages are really there.",
  },
  timeline: {
    title: 'Timeline',
    icon: 'pulse',
    purpose:
      'Which thread ran on which CPU and when, what the others waited for, and each syscall.',
  },
  ipc: {
    title: 'IPC',
    icon: 'arrow-swap',
    purpose: 'The messages between threads, who can talk to whom, and who is waiting now.',
  },
  memory: {
    title: 'Physical Memory',
    icon: 'database',
    purpose: 'What each frame of RAM is used for, and what has been made from each untyped.',
  },
  state: {
    title: 'Kernel State',
    icon: 'diff',
    purpose: "The kernel's whole state as text, and what changed between any two stops.",
  },
  display: {
    title: 'Display',
    icon: 'device-desktop',
    purpose: "The machine's screen. Keys typed here go to its keyboard.",
  },
};

export type PanelId = keyof typeof PANELS;

export const PANEL_IDS = Object.keys(PANELS) as PanelId[];
