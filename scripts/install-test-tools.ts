// Installs what the tests need besides npm packages: a browser, the references that answers are
// compared with, and the workbench.
import { findChromium, findCommand, run, script } from './host';
import { installWorkbench } from './workbench/install';

const DEBIAN_PACKAGES: Record<string, () => string | undefined> = {
  chromium: findChromium,
  ripgrep: () => findCommand('rg'),
  'build-essential': () => findCommand('g++'),
  gdb: () => findCommand('gdb'),
  cpio: () => findCommand('cpio'),
};

function installPackages(packages: string[]): void {
  if (!findCommand('apt-get')) {
    throw new Error(`The tests need these tools; please install them: ${packages.join(', ')}`);
  }
  console.log(`Installing ${packages.join(', ')}`);
  const [command, ...prefix] = process.getuid?.() === 0 ? ['apt-get'] : ['sudo', 'apt-get'];
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  run(command, [...prefix, 'update'], { env });
  run(command, [...prefix, 'install', '-y', '--no-install-recommends', ...packages], { env });
}

script(() => {
  const missing = Object.keys(DEBIAN_PACKAGES).filter((name) => !DEBIAN_PACKAGES[name]());
  if (missing.length > 0) installPackages(missing);
  installWorkbench();
});
