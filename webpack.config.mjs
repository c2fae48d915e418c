import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { EsbuildPlugin } from 'esbuild-loader';
import webpack from 'webpack';

const require = createRequire(import.meta.url);
const dist = path.resolve(import.meta.dirname, 'dist');

/** Copies files that a bundle opens at run time to its side. */
const copy = (...files) => ({
  apply: (compiler) =>
    compiler.hooks.thisCompilation.tap('copy', (compilation) => {
      for (const file of files.map((name) => require.resolve(name))) {
        const contents = new webpack.sources.RawSource(readFileSync(file));
        compilation.emitAsset(path.basename(file), contents);
      }
    }),
});

const common = {
  mode: 'production',
  context: import.meta.dirname,
  resolve: { extensions: ['.ts', '.tsx', '.js'] },
  module: {
    rules: [{ test: /\.tsx?$/, loader: 'esbuild-loader', options: { target: 'es2022' } }],
    parser: { javascript: { createRequire: false } },
  },
  optimization: {
    // Names stay, so that a panic's stack trace and a profile can be read.
    minimizer: [new EsbuildPlugin({ target: 'es2022', minifyWhitespace: true })],
    mangleExports: false,
    chunkIds: 'named',
  },
  performance: false,
  stats: 'errors-warnings',
};

const forNode = { ...common, target: 'node20', node: { __dirname: false } };

export default [
  {
    ...forNode,
    name: 'cli',
    entry: './cli/main.ts',
    output: { path: dist, filename: 'cli.js', chunkFilename: 'cli-[name].js' },
    plugins: [
      new webpack.BannerPlugin({ banner: '#!/usr/bin/env node', raw: true, entryOnly: true }),
      copy('iced-x86/iced_x86_bg.wasm'),
    ],
  },
];
