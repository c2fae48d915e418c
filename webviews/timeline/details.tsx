import { Fragment, type JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { duration } from '../../debug-adapter/protocol/format';
import type { Activity, TimeRange } from '../../debug-adapter/protocol/models/timeline';
import { GoToLink } from '../common/go-to';
import { useModel } from '../common/use-model';
import { PanelLink, Problem } from '../common/widgets';
import { SLICE_LOOKS } from './palette';

const ACTIVITIES: Activity[] = ['running', 'ready', 'blocked', 'outOfBudget'];

interface ItemProps {
  threadId: number;
  time: number;
  tolerance: number;
  onFound(range: TimeRange): void;
}

export function ItemDetails({ threadId, time, tolerance, onFound }: ItemProps): JSX.Element | null {
  const { model, error } = useModel('timelineItem', { threadId, time, tolerance });
  useEffect(() => model && onFound(model), [model]);
  if (!model) return error ? <Problem>{error}</Problem> : null;
  return (
    <div class="card timeline-item">
      <p class="row">
        <strong>{model.title}</strong>
        <span class="dim">
          for {duration(model.to - model.from)}, at {duration(model.from)}
        </span>
        <span class="row push-right">
          <PanelLink panel="cspace" focus={{ threadId }}>
            CSpace
          </PanelLink>
          <GoToLink moment={model.moment} />
        </span>
      </p>
      <dl class="facts">
        {model.facts.map(({ name, text }) => (
          <Fragment key={name}>
            <dt>{name}</dt>
            <dd>{text}</dd>
          </Fragment>
        ))}
      </dl>
    </div>
  );
}

export function RangeTotals({ from, to }: TimeRange): JSX.Element | null {
  const { model } = useModel('timelineTotals', { from, to });
  if (!model) return null;
  return (
    <table class="card totals">
      <thead>
        <tr>
          <th>{duration(to - from)} selected</th>
          {ACTIVITIES.map((activity) => (
            <th key={activity}>{SLICE_LOOKS[activity].name}</th>
          ))}
          <th>syscalls</th>
        </tr>
      </thead>
      <tbody>
        {model.threads.map(({ id, name, time, syscalls }) => (
          <tr key={id}>
            <th>{name}</th>
            {ACTIVITIES.map((activity) => (
              <td key={activity}>{time[activity] > 0 ? duration(time[activity]) : '–'}</td>
            ))}
            <td>{syscalls.toLocaleString('en-US')}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
