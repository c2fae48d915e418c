import { KernelPanic, System } from '../../kernel';
import { type BuiltSystem, LIBRARY_SOURCES, MACHINE_LIMITS } from '../../toolchain';
import { Binder } from '../breakpoints/code-breakpoints';
import { BreakpointStore } from '../breakpoints/store';
import { Triggers } from '../breakpoints/triggers';
import { type Activity, runFreely } from '../control/activity';
import { Driver } from '../control/driver';
import { History } from '../control/history';
import { Reverse } from '../control/reverse';
import { type Ending, Runner } from '../control/runner';
import type { Stop } from '../control/stop';
import { errors, messageOf } from '../errors';
import { watchForCrashes } from '../explain/crash-report';
import { explainStall, wantsInput } from '../explain/stall';
import { inFull } from '../explain/words';
import { Panels } from '../panels';
import { KerniteEvent } from '../protocol/messages';
import type { Change } from '../target/change';
import { Guest } from '../target/guest';
import { Journal } from '../target/journal';
import { Announcer } from './announcer';
import type { Client } from './client';
import { Output } from './output';
import type { Settings } from './settings';
import { SourcePaths } from './source-paths';
import { StopView } from './stop-view';

/** As `kernite run` exits when nothing can run any more. */
const EXIT_STALLED = 123;
/** Tells the console server that a person is typing, who needs echo and line editing. */
const TERMINAL_GREETING = [0xff, 0x01];

/** One run of a built system under the debugger, from boot to shutdown. */
export class Debuggee {
  readonly guest: Guest;
  readonly journal: Journal;
  readonly paths: SourcePaths;
  readonly binder: Binder;
  readonly reverse: Reverse;
  readonly announcer: Announcer;
  readonly view: StopView;
  readonly panels: Panels;
  state: 'ready' | 'running' | 'stopped' | 'ended' = 'ready';
  /** The current stop, or while the system runs the last one. */
  stop: Stop | undefined;
  stepsIntoLibrary: boolean;
  private readonly output: Output;
  private readonly triggers: Triggers;
  private readonly driver: Driver;
  private readonly runner: Runner;
  /** The instant of the stop from which the system was last told to continue. */
  private continuedFrom: number | undefined;
  private greetedAt = Infinity;

  constructor(
    private readonly client: Client,
    private readonly store: BreakpointStore,
    readonly settings: Settings,
    readonly built: BuiltSystem,
  ) {
    this.output = new Output(client);
    this.stepsIntoLibrary = settings.stepIntoLibrary;
    const guest = (this.guest = new Guest(this.boot(), built.images));
    guest.change = (change) => this.change(change);
    watchForCrashes(guest, (text) => this.isNews && this.output.line('stderr', text));

    const library = { [LIBRARY_SOURCES.debugRoot]: LIBRARY_SOURCES.folder };
    this.paths = new SourcePaths({ ...library, ...settings.sourceMap });
    this.paths.learn(settings.program);
    this.binder = new Binder(guest.modules.linked, this.paths);
    this.journal = new Journal(guest);
    this.announcer = new Announcer(guest, client);
    this.view = new StopView(guest);
    this.panels = new Panels({
      guest,
      journal: this.journal,
      localRoles: built.localRoles,
      editorPath: (file) => this.paths.toEditor(file),
    });

    const breakpoints = settings.noDebug ? BreakpointStore.empty() : store;
    const stopsOnEntry = settings.stopOnEntry && !settings.noDebug;
    const say = (text: string): void => this.say(text);
    this.triggers = new Triggers(guest, this.journal, breakpoints, this.binder, say, stopsOnEntry);
    const history = new History(guest, this.journal, settings.historyMiB * 2 ** 20);
    this.driver = new Driver(guest, history, this.triggers);
    this.reverse = new Reverse(guest, this.journal, this.driver);
    this.runner = new Runner(guest, this.driver, settings.realtime, {
      progressed: () => this.publish(),
      stopped: (stop) => this.showStop(this.triggers.settle(stop)),
      blocked: (ending) => this.onBlocked(ending),
      failed: (error) => this.fail(errors.internal(messageOf(error)).message),
    });
    store.forgetHitsAfter(-1);
  }

  get history(): History {
    return this.driver.history;
  }

  continue(): void {
    const from = this.state === 'stopped' ? this.guest.instant : undefined;
    this.resume(runFreely());
    this.continuedFrom = from;
  }

  resume(activity: Activity): void {
    this.continuedFrom = undefined;
    this.state = 'running';
    this.view.reset();
    this.runner.start(activity);
  }

  /** Shows the thread asked for, unless another is more likely to be the one of interest. */
  pause(threadId: number | undefined): void {
    const { guest } = this;
    const interest = (id: number): number => {
      const thread = guest.thread(id)!;
      return (
        4 * Number(!guest.isSystem(thread)) +
        2 * Number(!!thread.processor) +
        Number(id === threadId)
      );
    };
    const ids = guest.threads().map(({ id }) => id);
    this.runner.cancel();
    this.showStop({ reason: 'pause', thread: ids.sort((a, b) => interest(b) - interest(a))[0] });
  }

  sendText(text: string): void {
    const needsGreeting = !this.built.init && this.guest.instant < this.greetedAt;
    const bytes = Uint8Array.from([
      ...(needsGreeting ? TERMINAL_GREETING : []),
      ...Buffer.from(text),
    ]);
    this.change({ kind: 'serial', bytes, time: this.runner.presentTime });
    if (needsGreeting) this.greetedAt = this.guest.instant;
    this.runner.wake();
  }

  sendKey(scanCodes: number[]): void {
    this.change({
      kind: 'keyboard',
      bytes: Uint8Array.from(scanCodes),
      time: this.runner.presentTime,
    });
    this.runner.wake();
  }

  say(text: string): void {
    this.output.line('console', text);
  }

  /** Sends what has been printed, and what has become of the threads. */
  publish(): void {
    this.output.flush();
    if (!this.history.isRepeating) this.announcer.update();
  }

  end(exitCode?: number): void {
    if (this.state === 'ended') return;
    this.discard();
    if (exitCode !== undefined) this.client.notify('exited', { exitCode });
    this.client.notify('terminated');
  }

  /** Stops the machine for good, and leaves the session open. */
  discard(): void {
    this.runner.cancel();
    this.state = 'ended';
    this.view.reset();
    this.output.finish();
  }

  /** False while a stretch is run again, whose output has already been printed. */
  private get isNews(): boolean {
    return !this.driver?.isRepeating;
  }

  private boot(): System {
    const { settings, built } = this;
    try {
      return new System({
        arch: built.arch,
        cpus: settings.cpus ?? built.machine.cpus ?? MACHINE_LIMITS.cpus.usual,
        memoryMiB: settings.memory ?? built.machine.memory ?? MACHINE_LIMITS.memory.usual,
        seed: settings.seed,
        jit: settings.jit,
        check: settings.check,
        initrd: built.initrd,
        onOutput: (bytes) => this.isNews && this.output.guest(bytes),
        onLog: (line) => this.isNews && this.say(line),
      });
    } catch (error) {
      throw error instanceof KernelPanic ? errors.bootFailed(error.message) : error;
    }
  }

  private change(change: Change): number {
    if (this.history.isRepeating) {
      this.say('The past has been changed, so a new future starts here. The old one is gone.');
      this.output.flush();
      this.store.forgetHitsAfter(this.guest.instant);
      this.journal.forgetAfter(this.guest.instant);
      this.panels.forgetAfter(this.guest.instant);
      if (this.greetedAt > this.guest.instant) this.greetedAt = Infinity;
    }
    return this.driver.change(change);
  }

  private showStop(stop: Stop): void {
    const { guest } = this;
    const threads = guest.threads();
    // A thread may end in the very step that causes the stop.
    const thread = threads.find(({ id }) => id === stop.thread) ?? threads[0];
    this.stop = { ...stop, thread: thread?.id };
    this.state = 'stopped';
    this.view.reset(this.stop);
    if (stop.description) this.say(stop.description);
    this.output.flush();
    this.announcer.update(true);
    this.panels.noteStop();
    const { exception } = stop;
    this.client.notify('stopped', {
      reason: stop.reason,
      threadId: thread?.id,
      allThreadsStopped: true,
      description: exception ? `Paused on ${exception.title}` : stop.description,
      text: exception && inFull(exception),
      hitBreakpointIds: stop.breakpointIds,
    });
  }

  private onBlocked(ending: Ending): void {
    if (ending.reason === 'shutdown') this.onShutdown(ending.status);
    else if (ending.reason === 'panic') this.fail(`Kernel panic: ${ending.message}`);
    else if (ending.awaitsInput && wantsInput(this.guest))
      this.client.notify(KerniteEvent.AWAITING_INPUT);
    else this.onStalled();
  }

  private onShutdown(status: number): void {
    const isWanted = !this.settings.noDebug && this.store.filters.has('shutdown');
    if (!isWanted || this.continuedFrom === this.guest.instant) return this.end(status);
    this.runner.cancel();
    const exception = {
      title: 'shutdown',
      cause: `The system has shut down with status ${status}.`,
      remedy: 'Look around, go back, or continue to end the session.',
    };
    this.showStop({ reason: 'exception', thread: this.guest.kernel.here.current?.id, exception });
  }

  /** The first time, it stops for a look. To continue from there ends the run. */
  private onStalled(): void {
    const { report, thread } = explainStall(this.guest);
    const wasShown = this.continuedFrom === this.guest.instant;
    if (!wasShown || this.stop?.exception?.title !== 'deadlock') this.output.line('stderr', report);
    if (this.settings.noDebug || wasShown || !thread) return this.end(EXIT_STALLED);
    this.runner.cancel();
    this.showStop({
      reason: 'exception',
      thread: thread.id,
      exception: { title: 'deadlock', cause: report },
    });
  }

  private fail(message: string): void {
    this.output.line('stderr', message);
    this.end(EXIT_STALLED);
  }
}
