import './memory.css';
import type { JSX } from 'preact';
import { byteSize, hex } from '../../debug-adapter/protocol/format';
import {
  FRAME_OWNERS,
  type FrameOwner,
  type MemoryModel,
} from '../../debug-adapter/protocol/models/memory';
import { useModel } from '../common/use-model';
import { PanelLink, Problem } from '../common/widgets';
import { UntypedList } from './untyped-tree';

const OWNER_WORDS: Record<FrameOwner, string> = {
  data: "programs' pages",
  objects: 'kernel objects',
  tables: 'page tables and trees',
  kernel: 'kernel and initrd',
  untyped: 'unused untyped',
  free: "kernel's free frames",
};

export function MemoryPanel(): JSX.Element | null {
  const { model, previous, error } = useModel('memory', {});
  if (!model) return error ? <Problem>{error}</Problem> : null;

  const { base, bytesPerCell, cells, bytes, capSlots } = model;
  const growth = (owner: FrameOwner): string => {
    const change = bytes[owner] - (previous ?? model).bytes[owner];
    return change === 0 ? '' : ` (${change > 0 ? '+' : ''}${byteSize(change)})`;
  };
  return (
    <div class="content">
      <section>
        <h3 class="row">
          {byteSize(cells.length * bytesPerCell)} of RAM
          <span class="push-right">{byteSize(bytesPerCell)} a square</span>
        </h3>
        <div class="frames" role="img" aria-label="RAM by owner; the list below gives the totals">
          {cells.map((owner, cell) => (
            <span
              key={cell}
              data-owner={owner}
              data-changed={previous && previous.cells[cell] !== owner}
              title={`${hex(base + cell * bytesPerCell)}: ${OWNER_WORDS[owner]}`}
            />
          ))}
        </div>
        <div class="row legend">
          {FRAME_OWNERS.map((owner) => (
            <span key={owner}>
              <span data-owner={owner} />
              {OWNER_WORDS[owner]} <strong>{byteSize(bytes[owner]) + growth(owner)}</strong>
            </span>
          ))}
          <span>
            capability slots{' '}
            <strong>
              {capSlots.used} of {capSlots.capacity}
            </strong>
          </span>
        </div>
      </section>
      <Spaces spaces={model.spaces} />
      <section>
        <h3>Untyped memory</h3>
        <UntypedList untypeds={model.untypeds} previous={previous?.untypeds} />
      </section>
    </div>
  );
}

function Spaces({ spaces }: { spaces: MemoryModel['spaces'] }): JSX.Element {
  return (
    <section>
      <h3>Resident, by address space</h3>
      <ol class="spaces">
        {spaces.map(({ vspace, threadId, bytes }) => (
          <li key={vspace.id}>
            <PanelLink panel="vspace" focus={{ threadId }}>
              {vspace.name ?? `VSpace #${vspace.id}`}
            </PanelLink>
            <span class="gauge">
              <span style={{ width: `${(100 * bytes) / spaces[0].bytes}%` }} />
            </span>
            <span class="dim">{byteSize(bytes)}</span>
          </li>
        ))}
      </ol>
    </section>
  );
}
