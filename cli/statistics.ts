import { duration } from '../debug-adapter/protocol/format';
import { BAIL_OUTS, type BailOut, type SystemStats } from '../kernel';

/** What `--stats` prints. */
export function formatStatistics(stats: SystemStats, wallMs: number): string {
  const bailOuts = (Object.keys(BAIL_OUTS) as BailOut[])
    .filter((reason) => stats.bailOuts[reason] > 0)
    .map((reason): [string, number] => [`slow path: ${BAIL_OUTS[reason]}`, stats.bailOuts[reason]]);
  const rows: [string, number | string][] = [
    ['virtual time', duration(stats.timeNs)],
    ['wall time', duration(wallMs * 1e6)],
    ['instructions', stats.instructions],
    ['syscalls', stats.syscalls],
    ['refused syscalls', stats.refusals],
    ['messages', stats.messages],
    ['fastpath entries', stats.fastpathHits],
    ...bailOuts,
    ['context switches', stats.contextSwitches],
    ['migrations', stats.migrations],
    ['interrupts', stats.interrupts],
    ['demand faults', stats.demandFaults],
    ['copy-on-write faults', stats.cowFaults],
    ['stack-growth faults', stats.stackFaults],
    ['faults passed to handlers', stats.userFaults],
  ];
  return rows
    .map(([name, value]) => `${value.toLocaleString('en-US').padStart(15)}  ${name}`)
    .join('\n');
}
