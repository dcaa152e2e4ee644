import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^arcbake$/, replacement: source('src/index.ts') },
      { find: /^arcbake\/runtime$/, replacement: source('runtime/index.ts') },
      { find: /^arcbake\/node$/, replacement: source('src/node/index.ts') },
      { find: /^arcbake\/gpu$/, replacement: source('runtime/gpu/index.ts') },
    ],
  },
  test: {
    include: ['test/**/*.test.{ts,js}'],
    exclude: ['test/fixtures/**'],
    maxWorkers: '100%',
    // Tests start real processes and browsers, which are slow to start on a busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
