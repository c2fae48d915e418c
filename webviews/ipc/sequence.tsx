import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { count, duration } from '../../debug-adapter/protocol/format';
import type { MessageModel } from '../../debug-adapter/protocol/models/ipc';
import { GoToLink } from '../common/go-to';
import { useModel } from '../common/use-model';
import { ChangeMark, Link, PanelLink } from '../common/widgets';

/** A sequence diagram. The newest message is on top, where it is seen without scrolling. */
export function Sequence({ withSystem }: { withSystem: boolean }): JSX.Element | null {
  const [before, setBefore] = useState<number>();
  const { model, previous } = useModel('messages', { withSystem, before });
  if (!model) return null;

  const { threads, messages, hasEarlier, hasDropped } = model;
  if (messages.length === 0)
    return <p class="dim">No message has passed between these threads yet.</p>;
  const lanes = new Map(threads.map(({ id }, lane) => [id, lane]));
  const lastSeen = previous ? (previous.messages.at(-1)?.number ?? -1) : Infinity;
  return (
    <section class="sequence" style={{ '--lanes': threads.length }}>
      <div class="lanes">
        <span class="dim">newest first</span>
        {threads.map(({ id, name }) => (
          <bdi key={id} class="lane-name" title={name}>
            {name}
          </bdi>
        ))}
      </div>
      {before !== undefined && (
        <Link onFollow={() => setBefore(undefined)}>Back to the newest</Link>
      )}
      <ol>
        {messages.toReversed().map((message) => (
          <Message
            key={message.number}
            message={message}
            lanes={lanes}
            isNew={message.number > lastSeen}
          />
        ))}
      </ol>
      {hasEarlier && <Link onFollow={() => setBefore(messages[0].number)}>Earlier messages</Link>}
      {!hasEarlier && hasDropped && (
        <p class="dim">Earlier messages were dropped to save memory.</p>
      )}
    </section>
  );
}

interface MessageProps {
  message: MessageModel;
  lanes: Map<number, number>;
  isNew: boolean;
}

function Message({ message, lanes, isNew }: MessageProps): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  const { kind, time, label, contents, latency, endpoint, badge, capCount, sender, receiver } =
    message;
  const [from, to] = [lanes.get(sender)!, lanes.get(receiver)!];
  const place = { '--left': Math.min(from, to), '--span': Math.abs(to - from) };
  return (
    <li>
      <button
        class="message"
        data-message={kind}
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
      >
        <span class="when dim">
          {duration(time)}
          <ChangeMark change={isNew ? 'new' : undefined} />
        </span>
        <span class="lifelines">
          <span class="arrow" data-heading={to > from ? 'right' : 'left'} style={place}>
            <span class="caption">
              <strong>{label}</strong> <bdi class="mono">{contents}</bdi>
              {capCount > 0 && <span class="tag">{count(capCount, 'cap')}</span>}
              {kind === 'reply' && <span class="dim"> after {duration(latency)}</span>}
            </span>
          </span>
        </span>
      </button>
      {isOpen && (
        <div class="card">
          <dl class="facts">
            <dt>Kind</dt>
            <dd>
              {kind}, through {endpoint}
            </dd>
            <dt>Words</dt>
            <dd class="mono">{contents || 'none'}</dd>
            <dt>Badge</dt>
            <dd>{badge ?? 'none'}</dd>
            <dt>{kind === 'reply' ? 'Since the Call' : 'Since it was sent'}</dt>
            <dd>{duration(latency)}</dd>
          </dl>
          <p class="row">
            <PanelLink panel="timeline" focus={{ threadId: sender, time: Math.round(time) }}>
              Show on the timeline
            </PanelLink>
            <GoToLink moment={message.moment} />
          </p>
        </div>
      )}
    </li>
  );
}
