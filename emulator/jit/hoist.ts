import { Exit } from '../execution/protocol';
import { type Slot, type Value, slotValue } from '../ir/value';
import type { Node } from './plan';
import { Check, type Leave, type Step, addressValue, flatten, sameBase } from './steps';
import { type Item, rootsIn } from './structure';

/** Each hoisted check holds a value for the whole of its loop. */
const MAX_HOISTED = 8;
/** A check that runs in a smaller share of the rounds may be for memory that is usually not there. */
const LEAST_SHARE = 1 / 8;

/**
 * Moves TLB checks out of loops when their base is a constant, or a register that the loop does not
 * change, such as the frame pointer. Returns the checks to make before each loop, by its header.
 */
export function hoistChecks(
  items: readonly Item[],
  trees: ReadonlyMap<Node, readonly Step[]>,
  careful: ReadonlySet<number>,
): Map<Node, Check[]> {
  const hoisted = new Map<Node, Check[]>();
  const visit = (item: Item): void => {
    if (!item.rest) return;
    if (!careful.has(item.root.block.address)) hoisted.set(item.root, hoistFrom(item, trees));
    item.rest.forEach(visit);
  };
  items.forEach(visit);
  return hoisted;
}

function hoistFrom(loop: Item, trees: ReadonlyMap<Node, readonly Step[]>): Check[] {
  const header = loop.root;
  const roots = rootsIn(loop);
  const steps = roots.flatMap((root) => flatten(trees.get(root)!));
  const changed = new Set<Slot>();
  for (const step of steps) {
    if (step.kind !== 'leave' || 'pc' in step.to || !roots.includes(step.to)) continue;
    for (const { slot } of step.writes) changed.add(slot);
  }

  const to = { pc: addressValue(header.block.address), exit: Exit.BAIL };
  const miss: Leave = { kind: 'leave', writes: [], completed: 0, to };
  const hoisted: Check[] = [];
  const hottestFirst = steps
    .filter((step) => step.kind === 'check')
    .filter(({ node, hoisted }) => !hoisted && node && node.heat >= header.heat * LEAST_SHARE)
    .sort((a, b) => b.node!.heat - a.node!.heat);
  for (const check of hottestFirst) {
    const { slot, isConstant } = check.base;
    if (!isConstant && (!slot || changed.has(slot))) continue;
    const matches = (base: Value): boolean =>
      slot ? base.slot === slot : sameBase(base, check.base);
    check.hoisted = hoisted.find((other) => matches(other.base) && other.absorb(check));
    if (check.hoisted || hoisted.length === MAX_HOISTED) continue;
    const { low, high, write } = check;
    check.hoisted = new Check(
      { base: slot ? slotValue(slot) : check.base, low, high, write },
      miss,
      header,
    );
    hoisted.push(check.hoisted);
  }
  return hoisted;
}
