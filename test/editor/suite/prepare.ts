import { cpSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import webpack from 'webpack';
import { CACHE, ROOT } from '../../../scripts/host';

/** Bundles the suite, and puts its workspace into `scratch`. Returns VS Code's arguments for it. */
export async function prepareSuite(scratch: string) {
  const stats = await promisify<webpack.Configuration, webpack.Stats>(webpack)({
    mode: 'none',
    target: 'node',
    entry: path.join(__dirname, 'index.ts'),
    module: { rules: [{ test: /\.ts$/, loader: 'esbuild-loader', options: { target: 'es2022' } }] },
    externals: { vscode: 'commonjs vscode' },
    output: { path: CACHE, filename: 'editor-suite.js', library: { type: 'commonjs2' } },
  });
  if (stats.hasErrors()) throw new Error(stats.toString());
  const workspace = path.join(scratch, 'echo');
  cpSync(path.join(ROOT, 'samples', 'echo'), workspace, {
    recursive: true,
    filter: (file) => !/\.kernite|compile_commands/.test(path.basename(file)),
  });
  const paths = {
    extensionDevelopmentPath: ROOT,
    extensionTestsPath: path.join(CACHE, 'editor-suite.js'),
  };
  return { workspace, paths };
}
