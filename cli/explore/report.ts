import type { ExploreEvent, Finding } from '../../debug-adapter/protocol/explore';
import { count } from '../../debug-adapter/protocol/format';

/** Between lines of progress where they cannot overwrite each other. */
const LOG_INTERVAL_MS = 5000;

export type Reporter = (event: ExploreEvent) => void;

export const reportAsJson: Reporter = (event) => console.log(JSON.stringify(event));

/** Findings on standard output as they are made, and progress on standard error. */
export function reportAsText(): Reporter {
  const { stderr } = process;
  let lastLogged = performance.now();
  return (event) => {
    if (stderr.isTTY) stderr.write('\r\x1b[K');
    if (event.event === 'finding') console.log(formatFinding(event.finding));
    else if (event.event === 'end') console.log(formatSummary(event.done, event.findings));
    else if (stderr.isTTY || performance.now() - lastLogged >= LOG_INTERVAL_MS) {
      lastLogged = performance.now();
      const progress = `${event.done} of ${count(event.total, 'schedule')}, ${event.failed} failed`;
      stderr.write(stderr.isTTY ? progress : `${progress}\n`);
    }
  };
}

function formatFinding({ title, details, seed, recording }: Finding): string {
  return [title, ...(details ? [details] : []), `  seed ${seed}, recording ${recording}\n`].join(
    '\n',
  );
}

function formatSummary(done: number, findings: Finding[]): string {
  const failed = findings.reduce((sum, { schedules }) => sum + schedules, 0);
  const groups = findings.map(
    ({ schedules, title }) => `\n${`${schedules}`.padStart(6)}  ${title}`,
  );
  return `${count(done, 'schedule')}: ${done - failed} passed, ${failed} failed${groups.join('')}`;
}
