import type {
  Flow,
  Slice,
  TimelineModel,
  TimelineQuery,
  TimeRange,
  TrackModel,
} from '../protocol/models/timeline';
import { activityOf, markAt, STATE_WORDS, syscallName } from '../trace/describe';
import {
  type CpuHistory,
  type EventStore,
  FASTPATH,
  IDLE,
  MESSAGE_KINDS,
  MessageColumn,
  OFFLINE,
  Span,
  SyscallColumn,
  THREAD_STATES,
  type ThreadHistory,
} from '../trace/event-store';
import type { Rows } from '../trace/rows';

const MAX_THREAD_TRACKS = 48;
const MAX_FLOWS = 400;
const OPENING_MESSAGES = 2000;
/** Of the rows that share a column, this many are looked at for the one most worth drawing. */
const ROWS_SAMPLED = 8;
const RUNNING = THREAD_STATES.indexOf('running');

/** A range of time and the width of one drawn column of it. */
interface Window extends TimeRange {
  step: number;
}

type Look = Pick<Slice, 'style' | 'label' | 'threadId'>;

/** The tracks at one zoom level. The work grows with the columns, and not with the events. */
export function timelineModel(store: EventStore, now: number, query: TimelineQuery): TimelineModel {
  const threads = chooseThreads(store, query);
  const from = query.from ?? Math.max(store.start, storyStart(store, threads));
  const to = Math.max(from + 1, query.to ?? store.end);
  const window = { from, to, step: (to - from) / query.columns };
  const shown = threads.slice(0, MAX_THREAD_TRACKS);
  return {
    from,
    to,
    history: { from: store.start, to: store.end },
    now,
    hasDropped: store.start > 0,
    tracks: [
      ...store.cpus.map((cpu, index) => cpuTrack(store, window, cpu, index)),
      ...shown.map((thread) => threadTrack(store, window, thread)),
    ],
    omittedThreads: threads.length - shown.length,
    flows: flows(store, window, new Set(shown.map(({ id }) => id))),
  };
}

function chooseThreads(
  store: EventStore,
  { withSystem, filter = '' }: TimelineQuery,
): ThreadHistory[] {
  const all = [...store.threads.values()].filter(({ states }) => states.length > 0);
  const named = filter === '' ? [] : all.filter(({ name }) => name.includes(filter));
  if (named.length > 0) return named;
  const own = all.filter(({ system }) => !system);
  return withSystem || own.length === 0 ? [...own, ...all.filter(({ system }) => system)] : own;
}

/** Where the shown threads' story begins: with the first to send to another, or else the first. */
function storyStart({ messages, threads: all }: EventStore, threads: ThreadHistory[]): number {
  const ids = new Set(threads.map(({ id }) => id));
  for (let row = 0; row < Math.min(messages.length, OPENING_MESSAGES); row++) {
    const sender = messages.get(row, MessageColumn.SENDER);
    const isAmongThem = ids.has(sender) && ids.has(messages.get(row, MessageColumn.RECEIVER));
    if (isAmongThem) return all.get(sender)!.states.time(0);
  }
  return threads[0]?.states.time(0) ?? 0;
}

/** The rows to draw: each that has a column to itself, and one from each crowded column. */
function visibleRows(
  rows: Rows,
  { from, to, step }: Window,
  isNotable?: (row: number) => boolean,
): { row: number; from: number; next: number }[] {
  const chosen = [];
  for (let row = rows.at(from); row < rows.length && rows.time(row) <= to;) {
    const time = rows.time(row);
    // The last row of a crowded column lasts beyond it, so it starts the next round.
    const next = Math.max(row + 1, rows.firstAfter(Math.max(time, from - step) + step) - 1);
    let notable = row;
    const sampledEnd = isNotable ? Math.min(next, row + ROWS_SAMPLED) : row;
    for (let other = sampledEnd - 1; other >= row; other--) if (isNotable?.(other)) notable = other;
    chosen.push({ row: notable, from: time, next });
    row = next;
  }
  return chosen;
}

function spanSlices(
  store: EventStore,
  rows: Rows,
  window: Window,
  lookOf: (value: number) => Look | undefined,
  isNotable: (value: number) => boolean,
): Slice[] {
  const valueOf = (row: number): number => rows.get(row, Span.VALUE);
  const slices: Slice[] = [];
  for (const { row, from, next } of visibleRows(rows, window, (each) => isNotable(valueOf(each)))) {
    const look = lookOf(valueOf(row));
    const to = next < rows.length ? rows.time(next) : store.end;
    const last = slices.at(-1);
    if (!look || to <= from) continue;
    if (last?.to === from && last.label === look.label) last.to = to;
    else slices.push({ ...look, from: Math.max(from, store.start), to });
  }
  return slices;
}

function cpuTrack(store: EventStore, window: Window, cpu: CpuHistory, index: number): TrackModel {
  const lookOf = (id: number): Look | undefined => {
    if (id === OFFLINE) return { style: 'offline', label: 'offline' };
    return id === IDLE ? undefined : { style: 'running', label: store.nameOf(id), threadId: id };
  };
  return {
    name: `CPU ${index}`,
    slices: spanSlices(store, cpu.threads, window, lookOf, (id) => id !== IDLE),
    syscalls: [],
    inheritance: [],
    budget: [],
    marks: visibleRows(cpu.marks, window).map(({ row }) => markAt(cpu.marks, row)),
  };
}

function stateLook(index: number): Look | undefined {
  const state = THREAD_STATES[index];
  return state === 'inactive' ? undefined : { style: activityOf(state), label: STATE_WORDS[state] };
}

function threadTrack(store: EventStore, window: Window, thread: ThreadHistory): TrackModel {
  const { id, system, states, lenders, budget, marks, syscalls } = thread;
  const name = store.nameOf(id);
  const loanLook = (lender: number): Look | undefined =>
    lender === 0
      ? undefined
      : { style: 'inherited', label: `deadline lent by ${store.nameOf(lender)}` };
  const isRefused = (row: number): boolean => syscalls.get(row, SyscallColumn.ERROR) !== 0;
  const isGrave = (row: number): boolean => ['fault', 'miss'].includes(markAt(marks, row).kind);
  return {
    name,
    thread: { id, name, system },
    slices: spanSlices(store, states, window, stateLook, (state) => state === RUNNING),
    syscalls: visibleRows(syscalls, window, isRefused).map(({ row }) =>
      syscallSlice(syscalls, row),
    ),
    inheritance: spanSlices(store, lenders, window, loanLook, (lender) => lender !== 0),
    budget: visibleRows(budget, window).map(({ row, from }) => ({
      time: from,
      share: budget.get(row, Span.VALUE),
    })),
    marks: visibleRows(marks, window, isGrave).map(({ row }) => markAt(marks, row)),
  };
}

function syscallSlice(syscalls: Rows, row: number): Slice {
  const path = syscalls.get(row, SyscallColumn.PATH) === FASTPATH ? 'fastpath' : 'syscall';
  return {
    from: syscalls.time(row),
    to: Math.max(syscalls.time(row), syscalls.get(row, SyscallColumn.END)),
    style: syscalls.get(row, SyscallColumn.ERROR) === 0 ? path : 'refused',
    label: syscallName(syscalls, row),
  };
}

function flows({ messages }: EventStore, { from, to }: Window, shown: Set<number>): Flow[] {
  const first = messages.firstAfter(from);
  const count = messages.firstAfter(to) - first;
  if (count > MAX_FLOWS * 10) return [];
  const between = Array.from({ length: count }, (_, index) => first + index)
    .map((row) => ({
      time: messages.time(row),
      sender: messages.get(row, MessageColumn.SENDER),
      receiver: messages.get(row, MessageColumn.RECEIVER),
      isReply: MESSAGE_KINDS[messages.get(row, MessageColumn.KIND)] === 'reply',
    }))
    .filter(({ sender, receiver }) => shown.has(sender) && shown.has(receiver));
  return between.length > MAX_FLOWS ? [] : between;
}
