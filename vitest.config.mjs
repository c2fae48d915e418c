import { defineConfig } from 'vitest/config';

// The time limits only end a hang; speed is measured in bench/.
const limits = { testTimeout: 300_000, hookTimeout: 600_000 };

export default defineConfig({
  test: {
    globalSetup: 'test/support/temporary-folder.ts',
    projects: [
      {
        test: {
          name: 'core',
          include: ['test/**/*.test.ts'],
          exclude: ['test/editor/**'],
          maxWorkers: '100%',
          // Loading the emulator and the kernel anew for each file would take a fifth of the time.
          isolate: false,
          ...limits,
        },
      },
      {
        test: {
          name: 'editor',
          include: ['test/editor/**/*.test.ts'],
          globalSetup: 'test/editor/setup.ts',
          fileParallelism: false,
          expect: { poll: { timeout: 90_000 } },
          sequence: { groupOrder: 1 },
          ...limits,
        },
      },
    ],
  },
});
