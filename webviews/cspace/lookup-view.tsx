import type { JSX } from 'preact';
import { useModel } from '../common/use-model';
import { Icon, ObjectChip, Problem } from '../common/widgets';
import { CapabilityLine } from './capability-line';

/** An address on its way through the CNodes, as the kernel takes it. */
export function LookupView(args: { threadId: number; address: string }): JSX.Element {
  const { model, error } = useModel('lookup', { threadId: args.threadId, address: args.address });
  const failure = error ?? model?.failure;
  return (
    <div class="card lookup">
      <ol>
        {model?.levels.map(({ cnode, guardBits, indexBits, index }, level) => (
          <li key={level} class="row">
            <span class="dim">Level {level + 1}</span>
            <ObjectChip object={cnode} />
            {guardBits !== '' && (
              <span class="bits mono" data-part="guard">
                {guardBits}
              </span>
            )}
            {indexBits !== '' && (
              <span class="bits mono" data-part="index">
                {indexBits}
              </span>
            )}
            {index !== undefined && (
              <>
                <Icon name="arrow-right" />
                <span>slot {index}</span>
              </>
            )}
          </li>
        ))}
      </ol>
      {model?.capability && (
        <p class="row">
          <Icon name="pass" />
          <CapabilityLine capability={model.capability} />
        </p>
      )}
      {failure !== undefined && <Problem>{failure}</Problem>}
    </div>
  );
}
