import type { JSX } from 'preact';
import type { CapabilityModel } from '../../debug-adapter/protocol/models/cspace';
import { ObjectChip } from '../common/widgets';

/** A missing right is shown too, struck out: it is usually the thing being looked for. */
export function Rights({ capability }: { capability: CapabilityModel }): JSX.Element {
  const { rights, badge, isReply } = capability;
  return (
    <span class="rights">
      {badge !== undefined && (
        <span class="tag badge" title="The receiver sees this number with each message">
          badge {badge}
        </span>
      )}
      {!isReply && rights.every((right) => right.held) ? (
        <span class="dim">all rights</span>
      ) : (
        rights.map(({ name, held }) =>
          held ? (
            <span key={name} class="tag right">
              {name}
            </span>
          ) : (
            <s key={name} class="dim" title={`No ${name} right`}>
              {name}
            </s>
          ),
        )
      )}
    </span>
  );
}

export function CapabilityLine({ capability }: { capability: CapabilityModel }): JSX.Element {
  return (
    <>
      <ObjectChip object={capability.object} />
      <span class="dim summary">{capability.summary}</span>
      <Rights capability={capability} />
    </>
  );
}
