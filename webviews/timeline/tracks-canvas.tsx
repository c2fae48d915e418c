import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { duration } from '../../debug-adapter/protocol/format';
import type { TimelineModel, TimeRange } from '../../debug-adapter/protocol/models/timeline';
import { useThemeRevision } from '../common/use-theme';
import { panned, type PlacedTrack, placeTracks, RULER_HEIGHT, Scale, zoomed } from './geometry';
import { Painter, type Scene } from './painter';
import { readPalette } from './palette';

const CLICK_SLOP = 3;
const KEY_ZOOM = 1.6;

export type Selection =
  | { kind: 'point'; threadId: number; time: number; tolerance: number }
  | ({ kind: 'range' } & TimeRange);

interface CanvasProps extends Pick<Scene, 'selectedThread' | 'highlight'> {
  model: TimelineModel;
  view: TimeRange;
  width: number;
  onView(view?: TimeRange): void;
  onSelect(selection?: Selection): void;
}

export function TracksCanvas(props: CanvasProps): JSX.Element {
  const { model, view, width, selectedThread, highlight, onView, onSelect } = props;
  const element = useRef<HTMLCanvasElement>(null);
  const drag = useRef<{ x: number; scale: Scale; selects: boolean; moved: boolean } | undefined>(
    undefined,
  );
  const palette = useMemo(readPalette, [useThemeRevision()]);
  const tracks = useMemo(() => placeTracks(model.tracks), [model]);
  const height = tracks.at(-1)!.bottom;
  const scale = new Scale(view, width);

  useLayoutEffect(() => {
    const canvas = element.current!.getContext('2d')!;
    canvas.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    new Painter(canvas, palette, {
      model,
      tracks,
      scale,
      height,
      selectedThread,
      highlight,
    }).paint();
  });

  const trackAt = (y: number): PlacedTrack | undefined =>
    tracks.find(({ top, bottom }) => y >= top && y < bottom);

  const pick = ({ offsetX, offsetY }: PointerEvent): void => {
    const time = scale.time(offsetX);
    const track = trackAt(offsetY)?.track;
    const slice = track?.slices.find(({ from, to }) => time >= from && time <= to);
    const threadId = track?.thread?.id ?? slice?.threadId;
    const tolerance = Math.round(2 * scale.nsPerPixel);
    onSelect(
      threadId === undefined
        ? undefined
        : { kind: 'point', threadId, time: Math.round(time), tolerance },
    );
  };

  const onPointerMove = (event: PointerEvent): void => {
    const start = drag.current;
    if (!start) {
      element.current!.title = tooltip(trackAt(event.offsetY), scale, event.offsetX);
      return;
    }
    start.moved ||= Math.abs(event.offsetX - start.x) > CLICK_SLOP;
    if (!start.moved) return;
    const [first, last] = [start.x, event.offsetX].map((x) => Math.round(start.scale.time(x)));
    if (!start.selects) onView(panned(start.scale.view, first - last, model.history));
    else onSelect({ kind: 'range', from: Math.min(first, last), to: Math.max(first, last) });
  };

  const onWheel = (event: WheelEvent): void => {
    const sideways = event.shiftKey ? event.deltaY || event.deltaX : event.deltaX;
    if (event.ctrlKey || event.metaKey) {
      onView(zoomed(view, scale.time(event.offsetX), 2 ** (event.deltaY / 200), model.history));
    } else if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      onView(panned(view, sideways * scale.nsPerPixel, model.history));
    } else return;
    event.preventDefault();
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const anchor = highlight ? (highlight.from + highlight.to) / 2 : (view.from + view.to) / 2;
    const stride = (view.to - view.from) / 5;
    if (['w', '+', '='].includes(event.key))
      onView(zoomed(view, anchor, 1 / KEY_ZOOM, model.history));
    else if (['s', '-'].includes(event.key)) onView(zoomed(view, anchor, KEY_ZOOM, model.history));
    else if (['a', 'ArrowLeft'].includes(event.key)) onView(panned(view, -stride, model.history));
    else if (['d', 'ArrowRight'].includes(event.key)) onView(panned(view, stride, model.history));
    else if (event.key === 'f') onView(undefined);
    else if (event.key === 't')
      onSelect({ kind: 'range', from: Math.round(view.from), to: Math.round(view.to) });
    else if (event.key === 'Escape') onSelect(undefined);
    else return;
    event.preventDefault();
  };

  return (
    <canvas
      ref={element}
      class="tracks"
      tabIndex={0}
      role="img"
      aria-label={`${duration(view.to - view.from)} of ${model.tracks.map(({ name }) => name).join(', ')}`}
      width={Math.round(width * devicePixelRatio)}
      height={Math.round(height * devicePixelRatio)}
      style={{ width: `${width}px`, height: `${height}px` }}
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        const selects = event.shiftKey || event.offsetY < RULER_HEIGHT;
        drag.current = { x: event.offsetX, scale, selects, moved: false };
      }}
      onPointerMove={onPointerMove}
      onPointerUp={(event) => {
        if (drag.current?.moved === false) pick(event);
        drag.current = undefined;
      }}
      onWheel={onWheel}
      onKeyDown={onKeyDown}
    />
  );
}

function tooltip(placed: PlacedTrack | undefined, scale: Scale, x: number): string {
  if (!placed) return 'Drag along the ruler to total a range';
  const { name, marks, syscalls, slices, inheritance } = placed.track;
  const [earliest, latest] = [scale.time(x - 2), scale.time(x + 2)];
  const under = [...slices, ...inheritance, ...syscalls].filter(
    ({ from, to }) => from <= latest && to >= earliest,
  );
  return [
    name,
    ...under.map(({ label, from, to }) => `${label}, ${duration(to - from)}`),
    ...marks.filter(({ time }) => time >= earliest && time <= latest).map(({ label }) => label),
  ]
    .slice(0, 6)
    .join('\n');
}
