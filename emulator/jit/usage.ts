import { countUse } from '../execution/value-emitter';
import type { Slot, Value } from '../ir/value';
import type { Leave, Step } from './steps';

/** Slots kept in locals. More would not fit in the host's registers beside the temporaries. */
const PINNED = { scalars: 8, vectors: 10 };

/** Counts the uses of values, and finds the slots that a region would gain most by keeping in locals. */
export class Usage {
  readonly written = new Set<Slot>();
  private readonly benefit = new Map<Slot, number>();

  /** `heat` is how often the tree runs. */
  addTree(steps: readonly Step[], heat: number): void {
    const read = new Set<Value>();
    const noteReads = (value: Value): void => {
      if (read.has(value)) return;
      read.add(value);
      if (value.slot) this.credit(value.slot, 2 * heat);
      value.operands.forEach(noteReads);
    };
    const use = (value: Value): void => {
      countUse(value);
      noteReads(value);
    };
    const leave = ({ writes, to }: Leave): void => {
      const staysInside = !('exit' in to) || to.exit === 'lookup';
      if ('pc' in to) use(to.pc);
      for (const { slot, value } of writes) {
        this.written.add(slot);
        if (staysInside) use(value);
        else countUse(value);
        if (staysInside && !value.isConstant) this.credit(slot, heat / 8);
      }
    };
    const visit = (step: Step): void => {
      if (step.kind === 'leave') return leave(step);
      if (step.kind === 'check' && step.hoisted) return;
      if (step.kind === 'check') leave(step.miss);
      operandsOf(step).forEach(use);
      if (step.kind === 'branch') step.steps.forEach(visit);
    };
    steps.forEach(visit);
  }

  choosePinned(): Slot[] {
    const ranked = [...this.benefit].sort((a, b) => b[1] - a[1]).map(([slot]) => slot);
    return [
      ...ranked.filter(({ type }) => type !== 'v128').slice(0, PINNED.scalars),
      ...ranked.filter(({ type }) => type === 'v128').slice(0, PINNED.vectors),
    ];
  }

  private credit(slot: Slot, amount: number): void {
    this.benefit.set(slot, (this.benefit.get(slot) ?? 0) + amount);
  }
}

function operandsOf(step: Step): readonly Value[] {
  switch (step.kind) {
    case 'check':
      return [step.base];
    case 'store':
    case 'copy':
      return [step.value];
    case 'branch':
      return [step.condition];
    case 'call':
      return [...step.operands, ...(step.guard ? Object.values(step.guard) : [])];
    default:
      return [];
  }
}
