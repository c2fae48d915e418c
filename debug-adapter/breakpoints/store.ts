import type { CodeBreakpoint, CodeLocation } from './code-breakpoints';
import type { DataBreakpoint } from './data-breakpoints';
import { DEFAULT_FILTERS, type Filters } from './event-filters';
import type { Rule } from './rule';

/** What the user has asked to stop for. It outlasts a restart, and knows of no running system. */
export class BreakpointStore {
  /** Advances with every change. */
  version = 0;
  private readonly groups = new Map<string, CodeBreakpoint[]>();
  private dataBreakpoints: readonly DataBreakpoint[] = [];
  private eventFilters: Filters = DEFAULT_FILTERS;
  private lastId = 0;

  /** For a run without debugging. */
  static empty(): BreakpointStore {
    const store = new BreakpointStore();
    store.setFilters(new Map());
    return store;
  }

  get code(): CodeBreakpoint[] {
    return [...this.groups.values()].flat();
  }

  get data(): readonly DataBreakpoint[] {
    return this.dataBreakpoints;
  }

  get filters(): Filters {
    return this.eventFilters;
  }

  group(name: string): readonly CodeBreakpoint[] {
    return this.groups.get(name) ?? [];
  }

  /** DAP sends a whole group again for any change. Those that stay keep their id and hit count. */
  setCode(group: string, wanted: { location: CodeLocation; rule: Rule }[]): CodeBreakpoint[] {
    const breakpoints = this.merge(this.group(group), wanted, ({ location }) =>
      JSON.stringify(location),
    );
    this.groups.set(group, breakpoints);
    return breakpoints;
  }

  setData(wanted: Omit<DataBreakpoint, 'id'>[]): DataBreakpoint[] {
    const breakpoints = this.merge(
      this.data,
      wanted,
      ({ dataId, access }) => `${dataId} ${access}`,
    );
    this.dataBreakpoints = breakpoints;
    return breakpoints;
  }

  setFilters(filters: Filters): void {
    this.eventFilters = filters;
    this.version++;
  }

  forgetHitsAfter(instant: number): void {
    for (const { rule } of [...this.code, ...this.data]) rule.forgetAfter(instant);
  }

  private merge<T extends { rule: Rule }>(
    existing: readonly (T & { id: number })[],
    wanted: T[],
    placeOf: (breakpoint: T) => string,
  ): (T & { id: number })[] {
    const keyOf = (breakpoint: T): string => placeOf(breakpoint) + breakpoint.rule.key;
    const unclaimed = new Map(existing.map((breakpoint) => [keyOf(breakpoint), breakpoint]));
    this.version++;
    return wanted.map((breakpoint) => {
      const kept = unclaimed.get(keyOf(breakpoint));
      unclaimed.delete(keyOf(breakpoint));
      return kept ?? { ...breakpoint, id: ++this.lastId };
    });
  }
}
