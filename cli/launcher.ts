// dist/cli.js. Much of a short run would go on compiling the bundle's JavaScript, so this loads
// it with the bytecode that V8 made of it the last time the same command ran.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { Script } from 'node:vm';
import { cacheFolder, digest } from '../toolchain/cache-folder';
import { attempt, writeAtomically } from '../toolchain/files';

const nodeRequire = createRequire(path.join(__dirname, 'cli.js'));

function load(name: string): unknown {
  if (!name.startsWith('./')) return nodeRequire(name);
  const filename = path.join(__dirname, name);
  const source = readFileSync(filename);
  const key = digest(`${digest(source)} ${process.versions.v8} ${process.argv[2]}`);
  const cacheFile = path.join(cacheFolder(), `${key}.bytecode`);

  const cachedData = attempt(() => readFileSync(cacheFile));
  const wrapped = `(function (module, exports, require, __dirname, __filename) {${source.toString()}\n})`;
  const script = new Script(wrapped, { filename, cachedData });
  if (!cachedData || script.cachedDataRejected) {
    // Only at the end does the bytecode cover the functions that a run uses.
    process.once('exit', () =>
      attempt(() => writeAtomically(cacheFile, script.createCachedData())),
    );
  }
  const module = { exports: {} };
  script.runInThisContext()(module, module.exports, load, __dirname, filename);
  return module.exports;
}

load('./cli-main.js');
