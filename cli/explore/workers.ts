import { once } from 'node:events';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { preemptingSeed } from '../../debug-adapter/recording/preemptions';
import { type Outcome, ScheduleRunner, type Trial } from './schedule';

/** The body of a worker thread: answers each seed with its outcome. */
export function serveSchedules(): void {
  if (!parentPort) return;
  const runner = new ScheduleRunner(workerData as Trial);
  parentPort.on('message', (seed: number) => {
    void runner.run(preemptingSeed(seed)).then((outcome) => {
      parentPort!.postMessage({ ...outcome, output: '' });
    });
  });
}

/**
 * Runs the seeds from `first` to `last` on worker threads, and gives their outcomes in order, so
 * that what is reported does not depend on the host. `script` is the file of the `kernite` command.
 */
export async function* runSchedules(
  script: string,
  trial: Trial,
  { first, last }: { first: number; last: number },
  jobs: number,
): AsyncGenerator<Outcome> {
  const workers = Array.from(
    { length: Math.min(jobs, last - first + 1) },
    () => new Worker(script, { argv: ['explore-worker'], workerData: trial }),
  );
  const running = new Map<number, Promise<Outcome>>();
  let next = first;
  const keepBusy = (worker: Worker): void => {
    if (next > last) return;
    const outcome = once(worker, 'message').then(([message]) => {
      keepBusy(worker);
      return message as Outcome;
    });
    // A worker's failure is thrown when that seed's turn comes.
    outcome.catch(() => undefined);
    running.set(next, outcome);
    worker.postMessage(next++);
  };
  try {
    workers.forEach(keepBusy);
    for (let seed = first; seed <= last; seed++) {
      yield await running.get(seed)!;
      running.delete(seed);
    }
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
