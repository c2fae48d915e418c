import type { JSX } from 'preact';
import { count } from '../../debug-adapter/protocol/format';
import type { DerivationNode } from '../../debug-adapter/protocol/models/cspace';
import { GoToLink } from '../common/go-to';
import { useModel } from '../common/use-model';
import { Icon, ObjectChip, PanelLink, Problem, SourceLink } from '../common/widgets';
import { Rights } from './capability-line';

/** Where a capability came from, who else holds its object, and what revoking it would do. */
export function CapabilityView({ capId }: { capId: number }): JSX.Element | null {
  const { model, error } = useModel('capability', { capId });
  if (!model) return error ? <Problem>{error}</Problem> : null;

  const { tree, omitted, origin, revocation } = model;
  return (
    <div class="card capability">
      <h3>Origin</h3>
      <p>
        {origin.text} {origin.source && <SourceLink source={origin.source} />}{' '}
        <GoToLink moment={origin.moment} />
      </p>
      <h3>Derivation and other holders</h3>
      <ol class="derivation">
        {tree.map((node) => (
          <DerivationRow
            key={node.capability.id}
            node={node}
            chosen={node.capability.id === capId}
          />
        ))}
      </ol>
      {omitted > 0 && (
        <p class="dim">and {count(omitted, 'more capability', 'more capabilities')}</p>
      )}
      <h3>Revoking it</h3>
      <p>{revocation}</p>
    </div>
  );
}

function DerivationRow({ node, chosen }: { node: DerivationNode; chosen: boolean }): JSX.Element {
  const { capability, level, holder, holderThread, slot, revoked } = node;
  const place = slot === undefined ? holder : `${holder}, slot ${slot}`;
  return (
    <li class="row" aria-current={chosen} data-level={level} style={{ '--level': level }}>
      <ObjectChip object={capability.object} />
      {holderThread === undefined || chosen ? (
        <span>{place}</span>
      ) : (
        <PanelLink panel="cspace" focus={{ threadId: holderThread }}>
          {place}
        </PanelLink>
      )}
      <Rights capability={capability} />
      {chosen && <span class="tag push-right">this one</span>}
      {revoked && !chosen && (
        <span class="revoked push-right" title="Revoking the chosen capability removes this one">
          <Icon name="trash" />
        </span>
      )}
    </li>
  );
}
