import { expect, test } from 'vitest';
import { timelineModel } from '../../debug-adapter/panels/timeline';
import { timelineTotals } from '../../debug-adapter/panels/timeline-details';
import { EventStore, Span, THREAD_STATES } from '../../debug-adapter/trace/event-store';

/** One thread that runs for 1 µs in each 10. */
function busyStore(rounds, limitBytes = undefined) {
  const store = new EventStore(1, limitBytes);
  const { states } = store.thread(7);
  let peak = 0;
  for (let round = 0; round < rounds; round++) {
    for (const [offset, state] of [
      [0, 'running'],
      [1000, 'recv'],
    ] as const) {
      store.end = round * 10_000 + offset;
      const at = states.append(store.end, round);
      states.cells[at + Span.VALUE] = THREAD_STATES.indexOf(state);
      store.enforceLimit(store.end);
      peak = Math.max(peak, store.ledger.bytes);
    }
  }
  return { store, peak };
}

test('the store keeps to its bound, keeps the newest events, and says so', () => {
  const { store, peak } = busyStore(100_000, 2 ** 20);
  expect(peak).toBeLessThanOrEqual(2 ** 20);
  expect(timelineModel(store, store.end, { columns: 100, withSystem: true }).hasDropped).toBe(true);
  const lastThousand = { from: 99_000 * 10_000, to: store.end };
  expect(timelineTotals(store, lastThousand).threads[0].time.running).toBe(1000 * 1000);
});

test('a summary has at most two slices a column, and loses no stretch in which a thread ran', () => {
  const { store } = busyStore(100_000);
  for (const to of [1e5, 1e6, 1e7, 1e8, 1e9]) {
    const { slices } = timelineModel(store, 0, { from: 0, to, columns: 500, withSystem: true })
      .tracks[1];
    expect(slices.length).toBeLessThanOrEqual(2 * 500 + 2);
    const running = slices.filter(({ style }) => style === 'running');
    for (const start of [0, 0.3 * to, 0.9 * to]) {
      expect(running.some((slice) => slice.from <= start + to / 500 && slice.to >= start)).toBe(
        true,
      );
    }
  }
});
