// Times a built hello on the full system, as a whole process, beside an empty Node program.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { CLI, millisecondsOf } from './debugger/subject';

const RUNS = 11;
const HELLO = path.join(__dirname, '../templates/hello');

async function report(name: string, args: string[]): Promise<void> {
  const run = (): void => {
    if (spawnSync(process.execPath, args).status !== 0) throw new Error(`${name} failed`);
  };
  // The first run fills the caches.
  run();
  const times: number[] = [];
  while (times.length < RUNS) times.push(await millisecondsOf(run));
  console.log(`| ${name} | ${times.sort((a, b) => a - b)[RUNS >> 1].toFixed(0)} |`);
}

async function main(): Promise<void> {
  console.log('| Process | Median, ms |\n| --- | --- |');
  await report('An empty Node program', ['-e', '0']);
  await report('Hello as init', [CLI, 'run', HELLO, '--init']);
  await report('Hello on the full system', [CLI, 'run', HELLO]);
  await report('The same on aarch64', [CLI, 'run', HELLO, '--arch=aarch64']);
}

void main();
