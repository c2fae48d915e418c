import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Argument, Command, Option } from 'commander';
import { ARCHITECTURES, type Architecture } from '../emulator';
import { WORKLOADS, measure } from './guest-speed';
import { timeKernelEntries } from './kernel-entries';

const KERNEL = 'kernel';
const PARTS = [...Object.keys(WORKLOADS), KERNEL];

function row(name: string, ...cells: (string | number)[]): void {
  const shown = cells.map((cell) => (typeof cell === 'number' ? cell.toFixed(2) : cell));
  console.log(name.padEnd(16) + shown.map((cell) => cell.padStart(12)).join(''));
}

function compare(names: string[], arch: Architecture, size: number, folder: string): void {
  row(arch, 'native s', 'QEMU s', 'Kernite s', 'QEMU/Kernite'.padStart(14));
  const ratios = names.map((name) => {
    const { native, qemu, kernite } = measure(name, arch, size, folder);
    row(name, native, qemu, kernite, qemu / kernite);
    return qemu / kernite;
  });
  const product = ratios.reduce((all, ratio) => all * ratio, 1);
  row('geometric mean', '', '', '', product ** (1 / ratios.length));
}

new Command('npm run bench --')
  .description('Times guest code natively, in QEMU and in dist/cli.js. Run `npm run build` first.')
  .addArgument(new Argument('[parts...]', 'by default, all').choices(PARTS))
  .addOption(new Option('--arch <name>', 'only one architecture').choices(ARCHITECTURES))
  .option('--size <percent>', 'scale the running times', Number, 100)
  .action(async (chosen: string[], { arch, size }: { arch?: Architecture; size: number }) => {
    const parts = chosen.length > 0 ? chosen : PARTS;
    const names = parts.filter((part) => part !== KERNEL);
    const folder = mkdtempSync(path.join(os.tmpdir(), 'kernite-bench-'));
    try {
      for (const each of arch ? [arch] : ARCHITECTURES) {
        if (names.length > 0) compare(names, each, size, folder);
        if (parts.includes(KERNEL)) await timeKernelEntries(each, folder);
      }
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  })
  .parse();
