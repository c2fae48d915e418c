import type { DebugProtocol } from '@vscode/debugprotocol';
import { hex } from '../protocol/format';
import type { Guest } from '../target/guest';
import type { Module } from '../target/module';
import type { Client } from './client';

/** Tells the client of threads that have come and gone, and of programs as they first run. */
export class Announcer {
  readonly modules = new Set<Module>();
  private threads = new Set<number>();
  private hasNews = true;

  constructor(
    private readonly guest: Guest,
    private readonly client: Client,
  ) {
    const noteNews = (): void => void (this.hasNews = true);
    guest.system.observe({ threadStart: noteNews, threadExit: noteNews });
  }

  /** After going back in time, things differ without any event to say so. */
  update(always = false): void {
    if (!this.hasNews && !always) return;
    this.hasNews = false;
    const live = this.guest.threads();
    for (const module of live.map((thread) => this.guest.moduleOf(thread))) {
      if (!module || this.modules.has(module)) continue;
      this.modules.add(module);
      this.client.notify('module', { reason: 'new', module: describeModule(module) });
    }
    this.setThreads(new Set(live.map(({ id }) => id)));
  }

  /** The run is being replaced by another. */
  withdraw(): void {
    this.setThreads(new Set());
    for (const module of this.modules) {
      this.client.notify('module', { reason: 'removed', module: describeModule(module) });
    }
  }

  private setThreads(threads: Set<number>): void {
    for (const threadId of this.threads) {
      if (!threads.has(threadId)) this.client.notify('thread', { reason: 'exited', threadId });
    }
    for (const threadId of threads) {
      if (!this.threads.has(threadId))
        this.client.notify('thread', { reason: 'started', threadId });
    }
    this.threads = threads;
  }
}

export function moduleId({ image, bias }: Module): string {
  return bias === 0 ? image.initrdPath : `${image.initrdPath}@${hex(bias)}`;
}

export function describeModule(module: Module): DebugProtocol.Module {
  const { image, elf, bias, symbols } = module;
  const last = elf.loads.at(-1)!;
  // The system's programs are known to have symbols, and reading them would slow every launch.
  const hasSymbols = image.system || symbols.hasDebugInfo;
  const [problem] = symbols.problems;
  return {
    id: moduleId(module),
    name: module.name,
    path: image.file,
    isUserCode: !image.system,
    symbolStatus: problem ?? (hasSymbols ? 'Symbols loaded' : 'No debug information'),
    addressRange: `${hex(elf.loads[0].address + bias)}-${hex(last.address + last.memorySize + bias)}`,
  };
}
