import { objectsOfType, type VSpace } from '../../kernel/inspect';
import type { Waypoints } from '../control/activity';
import type { Guest } from '../target/guest';
import type { Module } from '../target/module';

/**
 * Keeps the machine's breakpoints in step with the address spaces. Programs share link addresses,
 * so each space gets those of the program it runs, before its first instruction.
 */
export class Sites {
  /** By address space, the program for which its breakpoints were set. */
  private readonly armed = new Map<number, Module | undefined>();
  private readonly outdated = new Set<number>();
  private waypoints: Waypoints | undefined;
  private isAllOutdated = true;

  constructor(
    private readonly guest: Guest,
    private readonly addressesIn: (module: Module) => Iterable<number>,
  ) {
    guest.system.observe({
      threadSwitch: ({ to }) => {
        const space = guest.thread(to)?.vspace;
        if (space && !this.armed.has(space.id)) this.interruptFor(space.id);
      },
      mappingChange: ({ vspace }) => {
        if (!this.armed.has(vspace)) return;
        const space = guest.space(vspace);
        if (!space) this.armed.delete(vspace);
        else if (guest.modules.of(space) !== this.armed.get(vspace)) this.interruptFor(vspace);
      },
    });
  }

  invalidate(): void {
    this.isAllOutdated = true;
  }

  arm(waypoints: Waypoints | undefined): void {
    if (!isSame(waypoints, this.waypoints)) {
      for (const each of [waypoints, this.waypoints]) if (each) this.outdated.add(each.space);
      this.waypoints = waypoints;
    }
    if (this.isAllOutdated) {
      this.isAllOutdated = false;
      this.armed.clear();
      const spaces = objectsOfType(this.guest.kernel, 'VSpace');
      for (const { id } of spaces.filter(hasStarted)) this.outdated.add(id);
    }
    for (const id of this.outdated) {
      const space = this.guest.space(id);
      if (space) this.armSpace(space);
    }
    this.outdated.clear();
  }

  private armSpace(space: VSpace): void {
    const module = this.guest.modules.of(space);
    const own = this.waypoints?.space === space.id ? this.waypoints.addresses : [];
    const addresses = new Set([...(module ? this.addressesIn(module) : []), ...own]);
    this.guest.system.machine.setBreakpoints(space.root, addresses);
    this.armed.set(space.id, module);
  }

  private interruptFor(space: number): void {
    this.outdated.add(space);
    this.guest.system.requestStop();
  }
}

function hasStarted({ threads }: VSpace): boolean {
  return [...threads].some(({ state }) => state !== 'Inactive');
}

function isSame(a: Waypoints | undefined, b: Waypoints | undefined): boolean {
  return a?.space === b?.space && a?.addresses === b?.addresses;
}
