import type { TimeRange, TrackModel } from '../../debug-adapter/protocol/models/timeline';

export const RULER_HEIGHT = 22;
export const NAME_WIDTH = 104;
export const BAR_HEIGHT = 18;
export const MARKS_HEIGHT = 7;
export const SYSCALL_HEIGHT = 14;
const TRACK_GAP = 5;
const NARROWEST_VIEW_NS = 200;

export interface PlacedTrack {
  track: TrackModel;
  top: number;
  /** Where its bar of slices starts. Marks go above that, and syscalls below. */
  barTop: number;
  bottom: number;
}

export function placeTracks(tracks: TrackModel[]): PlacedTrack[] {
  let top = RULER_HEIGHT;
  return tracks.map((track) => {
    const barTop = top + MARKS_HEIGHT;
    const bottom = barTop + BAR_HEIGHT + (track.thread ? SYSCALL_HEIGHT + 1 : 0) + TRACK_GAP;
    const placed = { track, top, barTop, bottom };
    top = bottom;
    return placed;
  });
}

/** Between times and the x coordinates of a canvas. */
export class Scale {
  readonly nsPerPixel: number;

  constructor(
    readonly view: TimeRange,
    readonly width: number,
  ) {
    this.nsPerPixel = (view.to - view.from) / Math.max(1, width - NAME_WIDTH);
  }

  x(time: number): number {
    return NAME_WIDTH + (time - this.view.from) / this.nsPerPixel;
  }

  time(x: number): number {
    return this.view.from + (x - NAME_WIDTH) * this.nsPerPixel;
  }

  /** Round times about `pixels` apart. */
  ticks(pixels: number): { step: number; times: number[] } {
    const rough = pixels * this.nsPerPixel;
    const decade = 10 ** Math.max(0, Math.floor(Math.log10(rough)));
    const step = decade * ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10);
    const times = [];
    for (let time = Math.ceil(this.view.from / step) * step; time <= this.view.to; time += step) {
      times.push(time);
    }
    return { step, times };
  }
}

/** `factor` times as wide, with the time `around` staying where it is. */
export function zoomed(
  view: TimeRange,
  around: number,
  factor: number,
  history: TimeRange,
): TimeRange {
  const span = view.to - view.from;
  const widest = Math.max(span, 1.5 * (history.to - history.from));
  const ratio = Math.min(widest, Math.max(NARROWEST_VIEW_NS, span * factor)) / span;
  return { from: around - (around - view.from) * ratio, to: around + (view.to - around) * ratio };
}

/** Moved by `by`, but never so far that none of the history shows. */
export function panned(view: TimeRange, by: number, history: TimeRange): TimeRange {
  const middle = (view.from + view.to) / 2;
  const shift = Math.min(history.to, Math.max(history.from, middle + by)) - middle;
  return { from: view.from + shift, to: view.to + shift };
}

export function centredOn(time: number, span: number): TimeRange {
  return { from: time - span / 2, to: time + span / 2 };
}
