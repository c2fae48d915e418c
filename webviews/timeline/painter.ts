import type {
  Flow,
  Slice,
  TimelineModel,
  TimeRange,
} from '../../debug-adapter/protocol/models/timeline';
import {
  BAR_HEIGHT,
  NAME_WIDTH,
  type PlacedTrack,
  RULER_HEIGHT,
  type Scale,
  SYSCALL_HEIGHT,
} from './geometry';
import { MARK_LOOKS, type Palette, SLICE_LOOKS } from './palette';

const TICK_SPACING = 96;
const NARROWEST_LABEL = 26;
const CHARACTER_WIDTH = 6;
const MARK_SPACING = 5;

export interface Scene {
  model: TimelineModel;
  tracks: PlacedTrack[];
  scale: Scale;
  height: number;
  selectedThread?: number;
  /** Of one thread's track, or of all. */
  highlight?: TimeRange & { threadId?: number };
}

/** A time on the ruler, with as many digits as tell it from its neighbours. */
function tickLabel(time: number, step: number, latest: number): string {
  const [unit, size] = latest >= 1e9 ? ['s', 1e9] : latest >= 1e6 ? ['ms', 1e6] : ['µs', 1e3];
  const digits = Math.max(0, Math.ceil(Math.log10(size / step)));
  return `${(time / size).toFixed(digits)} ${unit}`;
}

/** Draws one frame. Its work depends on the canvas's size alone, since the model is a summary. */
export class Painter {
  private readonly threadColours = new Map<number | undefined, string>();

  constructor(
    private readonly canvas: CanvasRenderingContext2D,
    private readonly palette: Palette,
    private readonly scene: Scene,
  ) {
    const own = scene.tracks.flatMap(({ track }) =>
      track.thread?.system === false ? track.thread.id : [],
    );
    own.forEach((id, index) =>
      this.threadColours.set(id, palette.threads[index % palette.threads.length]),
    );
  }

  paint(): void {
    const { canvas, palette } = this;
    const { tracks, scale, height, model } = this.scene;
    this.fill(palette.ground, 0, 0, scale.width, height);
    canvas.textBaseline = 'middle';
    canvas.font = `11px ${palette.font}`;
    for (const { track, top, bottom } of tracks) {
      if (!track.thread) this.fill(palette.band, 0, top, scale.width, bottom - top);
    }
    this.ruler();
    for (const track of tracks) this.track(track);
    for (const flow of model.flows) this.flow(flow);
    this.highlight();
    this.fill(palette.accent, scale.x(model.now) - 1, RULER_HEIGHT - 5, 2, height);
    this.names();
  }

  private ruler(): void {
    const { scale, height } = this.scene;
    const { step, times } = scale.ticks(TICK_SPACING);
    for (const time of times.filter((each) => each >= 0)) {
      const x = Math.round(scale.x(time));
      this.fill(this.palette.grid, x, 4, 1, height);
      this.text(this.palette.dim, tickLabel(time, step, scale.view.to), x + 4, RULER_HEIGHT / 2);
    }
    this.fill(this.palette.line, 0, RULER_HEIGHT - 1, scale.width, 1);
  }

  private track({ track, top, barTop, bottom }: PlacedTrack): void {
    const { scale } = this.scene;
    this.fill(this.palette.grid, 0, bottom - 1, scale.width, 1);
    for (const slice of track.slices) this.slice(slice, barTop, BAR_HEIGHT);
    for (const slice of track.syscalls) this.slice(slice, barTop + BAR_HEIGHT + 1, SYSCALL_HEIGHT);
    for (const slice of track.inheritance)
      this.slice({ ...slice, label: '' }, top - BAR_HEIGHT + 7, BAR_HEIGHT);
    this.budget(track.budget, barTop);

    let free = NAME_WIDTH;
    for (const { time, kind } of track.marks) {
      const x = scale.x(time);
      const isGrave = MARK_LOOKS[kind].hue === 'red';
      if (x > scale.width || (x < free && !isGrave)) continue;
      this.canvas.textAlign = 'center';
      this.text(this.palette.marks[kind], MARK_LOOKS[kind].glyph, x, top + 4);
      this.canvas.textAlign = 'left';
      free = x + MARK_SPACING;
    }
  }

  private slice(
    { from, to, style, label, threadId }: Slice,
    top: number,
    fullHeight: number,
  ): void {
    const { palette } = this;
    const { scale } = this.scene;
    const left = Math.max(NAME_WIDTH, scale.x(from));
    const right = Math.min(scale.width, scale.x(to));
    if (right < left) return;
    const width = right - left;
    const height = Math.max(2, fullHeight * SLICE_LOOKS[style].height);
    const colour =
      threadId === undefined
        ? palette.slices[style]
        : (this.threadColours.get(threadId) ?? palette.otherThread);
    this.fill(
      colour,
      left,
      top + fullHeight - height,
      Math.max(1, width > 4 ? width - 1 : width),
      height,
    );

    if (width < NARROWEST_LABEL) return;
    const room = Math.floor((width - 6) / (label === label.toUpperCase() ? 7.4 : CHARACTER_WIDTH));
    const shown = label.length <= room ? label : `${label.slice(0, room - 1)}…`;
    this.text(
      style === 'blocked' ? palette.dim : palette.text,
      shown,
      left + 4,
      top + fullHeight / 2,
    );
  }

  /** A stepped line over the bar: at the top with a full budget, at the bottom with none. */
  private budget(points: PlacedTrack['track']['budget'], barTop: number): void {
    const { canvas } = this;
    const { scale, model } = this.scene;
    if (!points.some(({ share }) => share < 1)) return;
    const clampedX = (time: number): number => Math.min(scale.width, Math.max(0, scale.x(time)));
    canvas.beginPath();
    points.forEach(({ time, share }, index) => {
      const y = barTop + 0.5 + (BAR_HEIGHT - 1) * (1 - share);
      canvas.lineTo(clampedX(time), y);
      canvas.lineTo(clampedX(points[index + 1]?.time ?? model.history.to), y);
    });
    canvas.globalAlpha = 0.45;
    canvas.strokeStyle = this.palette.text;
    canvas.stroke();
    canvas.globalAlpha = 1;
  }

  private flow({ time, sender, receiver, isReply }: Flow): void {
    const { canvas } = this;
    const [from, to] = [this.trackOf(sender), this.trackOf(receiver)];
    const x = Math.round(this.scene.scale.x(time)) + 0.5;
    if (!from || !to || x < NAME_WIDTH || x > this.scene.scale.width) return;
    const direction = Math.sign(to.top - from.top);
    const start = from.barTop + BAR_HEIGHT / 2;
    const tip = to.barTop + BAR_HEIGHT / 2;
    canvas.strokeStyle = canvas.fillStyle = this.palette.text;
    canvas.setLineDash(isReply ? [3, 2] : []);
    canvas.beginPath();
    canvas.moveTo(x, start);
    canvas.lineTo(x, tip);
    canvas.stroke();
    canvas.setLineDash([]);
    canvas.beginPath();
    canvas.arc(x, start, 2, 0, 2 * Math.PI);
    canvas.moveTo(x, tip);
    canvas.lineTo(x - 3.5, tip - 7 * direction);
    canvas.lineTo(x + 3.5, tip - 7 * direction);
    canvas.fill();
  }

  private highlight(): void {
    const { canvas, palette } = this;
    const { highlight, scale, height } = this.scene;
    if (!highlight) return;
    const { top, bottom } = this.trackOf(highlight.threadId) ?? {
      top: RULER_HEIGHT,
      bottom: height,
    };
    const left = Math.max(0, scale.x(highlight.from));
    const width = Math.max(2, Math.min(scale.width + 2, scale.x(highlight.to)) - left);
    canvas.globalAlpha = 0.16;
    this.fill(palette.accent, left, top, width, bottom - top);
    canvas.globalAlpha = 1;
    canvas.strokeStyle = palette.accent;
    canvas.strokeRect(left, top + 0.5, width, bottom - top - 2);
  }

  private names(): void {
    const { canvas, palette } = this;
    const { tracks, height, selectedThread } = this.scene;
    this.fill(palette.ground, 0, 0, NAME_WIDTH, height);
    this.fill(palette.line, NAME_WIDTH - 1, 0, 1, height);
    for (const { track, barTop, bottom } of tracks) {
      const { thread, name } = track;
      if (thread)
        this.fill(
          this.threadColours.get(thread.id) ?? palette.otherThread,
          6,
          barTop + 2,
          4,
          BAR_HEIGHT - 4,
        );
      canvas.font = `${thread && thread.id === selectedThread ? 'bold ' : ''}12px ${palette.font}`;
      const shown = name.length > 14 ? `${name.slice(0, 6)}…${name.slice(-7)}` : name;
      canvas.fillStyle = thread?.system === false ? palette.text : palette.dim;
      canvas.fillText(shown, 14, barTop + BAR_HEIGHT / 2, NAME_WIDTH - 18);
      this.fill(palette.grid, 0, bottom - 1, NAME_WIDTH - 1, 1);
    }
  }

  private trackOf(threadId?: number): PlacedTrack | undefined {
    return this.scene.tracks.find(({ track }) => track.thread && track.thread.id === threadId);
  }

  private fill(colour: string, x: number, y: number, width: number, height: number): void {
    this.canvas.fillStyle = colour;
    this.canvas.fillRect(x, y, width, height);
  }

  private text(colour: string, text: string, x: number, y: number): void {
    this.canvas.fillStyle = colour;
    this.canvas.fillText(text, x, y);
  }
}
