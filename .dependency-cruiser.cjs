/** Each folder, and what it may import besides itself. docs/architecture.md gives the reasons. */
const layers = {
  emulator: [],
  kernel: ['emulator/'],
  toolchain: ['kernel/abi/'],
  'debug-adapter': ['emulator/', 'kernel/', 'toolchain/'],
  cli: ['emulator/', 'kernel/', 'toolchain/', 'debug-adapter/', 'package.json'],
  extension: ['toolchain/', 'debug-adapter/protocol/'],
  webviews: ['debug-adapter/protocol/'],
};

const layerRules = Object.entries(layers).map(([folder, allowed]) => ({
  name: `${folder}-layer`,
  severity: 'error',
  from: { path: `^${folder}/` },
  to: {
    dependencyTypes: ['local'],
    pathNot: [`${folder}/`, ...allowed].map((prefix) => `^${prefix}`),
  },
}));

module.exports = {
  forbidden: [
    ...layerRules,
    {
      name: 'no-node-api-in-the-machine',
      severity: 'error',
      from: { path: '^(emulator|kernel|webviews)/' },
      to: { dependencyTypes: ['core'] },
    },
    {
      name: 'vscode-api-in-the-extension-only',
      severity: 'error',
      from: { pathNot: '^extension/' },
      to: { path: '(^|/@types/)vscode($|/)' },
    },
    {
      name: 'protocol-stands-alone',
      severity: 'error',
      from: { path: '^debug-adapter/protocol/' },
      to: { dependencyTypes: ['local'], pathNot: '^debug-adapter/protocol/' },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
