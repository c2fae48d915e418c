import './timeline.css';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { count, duration } from '../../debug-adapter/protocol/format';
import type { TimelineModel, TimeRange } from '../../debug-adapter/protocol/models/timeline';
import { request } from '../common/bridge';
import { useFocus, useStatus } from '../common/shell';
import { useModel } from '../common/use-model';
import { useWidth } from '../common/use-width';
import { Checkbox, IconButton, Problem } from '../common/widgets';
import { ItemDetails, RangeTotals } from './details';
import { centredOn, NAME_WIDTH, zoomed } from './geometry';
import { MARK_LOOKS, SLICE_LOOKS } from './palette';
import { type Selection, TracksCanvas } from './tracks-canvas';

/** How much is shown around something that a search or a link goes to. */
const CLOSE_UP_NS = 20_000;

/** Half a view more on each side is fetched, so that a pan has something to draw at once. */
function withMargins({ from, to }: TimeRange): TimeRange {
  const margin = (to - from) / 2;
  return { from: Math.floor(from - margin), to: Math.ceil(to + margin) };
}

export function TimelinePanel(): JSX.Element {
  const { threadId: selectedThread } = useStatus();
  const [width, measure] = useWidth();
  /** Until the person moves it, the view fits the project's whole run. */
  const [chosenView, setView] = useState<TimeRange>();
  const [withSystem, setWithSystem] = useState(false);
  const [search, setSearch] = useState({ text: '', missed: false });
  const [selection, setSelection] = useState<Selection>();
  const [found, setFound] = useState<TimeRange>();

  const columns = Math.max(1, width - NAME_WIDTH) * (chosenView ? 2 : 1);
  const query = {
    ...(chosenView && withMargins(chosenView)),
    columns,
    withSystem,
    filter: search.text,
  };
  const { model, error } = useModel('timeline', query);
  const view =
    chosenView ?? (model && { from: model.from, to: model.to + (model.to - model.from) / 50 });

  const goTo = (threadId: number, time: number): void => {
    setView(centredOn(time, CLOSE_UP_NS));
    setSelection({ kind: 'point', threadId, time, tolerance: 0 });
    if (!model?.tracks.some(({ thread }) => thread?.id === threadId)) setWithSystem(true);
  };
  useFocus(
    ({ threadId, time }) => threadId !== undefined && time !== undefined && goTo(threadId, time),
  );

  const findNext = async (): Promise<void> => {
    const after = selection?.kind === 'point' ? selection.time : Math.floor(view?.from ?? -1);
    const { match } = await request('timelineSearch', {
      text: search.text,
      after,
      withSystem,
    }).catch(() => ({
      match: undefined,
    }));
    if (match) goTo(match.threadId, match.time);
    setSearch({ ...search, missed: !match });
  };
  const zoomBy = (factor: number): void =>
    model && view && setView(zoomed(view, (view.from + view.to) / 2, factor, model.history));

  const highlight =
    selection?.kind === 'point' ? found && { ...found, threadId: selection.threadId } : selection;
  return (
    <div ref={measure}>
      <div class="toolbar">
        <IconButton
          icon="zoom-in"
          label="Zoom in (W, or Ctrl and the wheel)"
          onPress={() => zoomBy(0.5)}
        />
        <IconButton icon="zoom-out" label="Zoom out (S)" onPress={() => zoomBy(2)} />
        <IconButton
          icon="screen-full"
          label="Fit the whole run (F)"
          onPress={() => setView(undefined)}
        />
        <Checkbox label="System" checked={withSystem} onToggle={setWithSystem} />
        <input
          type="search"
          placeholder="Thread, syscall or event"
          aria-label="Filter threads by name, or press Enter for the next syscall or event"
          value={search.text}
          onInput={(event) => setSearch({ text: event.currentTarget.value, missed: false })}
          onKeyDown={(event) => event.key === 'Enter' && void findNext()}
        />
      </div>
      {model && view && width > 0 && (
        <TracksCanvas
          {...{ model, view, width, selectedThread, highlight }}
          onView={setView}
          onSelect={setSelection}
        />
      )}
      <div class="content timeline-footer">
        {error !== undefined && <Problem>{error}</Problem>}
        {search.missed && <Problem>No syscall or event has that in its name.</Problem>}
        {selection?.kind === 'point' && <ItemDetails {...selection} onFound={setFound} />}
        {selection?.kind === 'range' && <RangeTotals from={selection.from} to={selection.to} />}
        {model && <Legend model={model} />}
      </div>
    </div>
  );
}

/** Explains only what is on the screen. */
function Legend({ model }: { model: TimelineModel }): JSX.Element {
  const slices = model.tracks.flatMap((track) => [
    ...track.slices,
    ...track.inheritance,
    ...track.syscalls,
  ]);
  const styles = new Set<string>(slices.map(({ style }) => style));
  const kinds = new Set<string>(model.tracks.flatMap(({ marks }) => marks.map(({ kind }) => kind)));
  const hasBudget = model.tracks.some(({ budget }) => budget.some(({ share }) => share < 1));
  return (
    <div class="row legend">
      {Object.entries(SLICE_LOOKS)
        .filter(([style]) => styles.has(style))
        .map(([style, { colour, height, name }]) => (
          <span key={style}>
            <span
              class="slice-key"
              style={{ background: colour, height: `${Math.max(2, 11 * height)}px` }}
            />
            {name}
          </span>
        ))}
      {Object.entries(MARK_LOOKS)
        .filter(([kind]) => kinds.has(kind))
        .map(([kind, { glyph, hue, name }]) => (
          <span key={kind}>
            <span style={{ color: `var(--${hue})` }}>{glyph}</span>
            {name}
          </span>
        ))}
      {hasBudget && <span>⌐ budget left</span>}
      {model.flows.length > 0 && <span>↓ message, ⇣ reply</span>}
      {model.omittedThreads > 0 && (
        <span>{count(model.omittedThreads, 'more thread')}: search by name</span>
      )}
      {model.hasDropped && (
        <span>Events before {duration(model.history.from)} were dropped to save memory.</span>
      )}
    </div>
  );
}
