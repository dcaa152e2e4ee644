import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** The checkout has Vite 8. The plugin's tests run again under each of these, installed with arcbake's tarball. */
const OTHER_VITES = ['6', '7'];

/**
 * `npm run test:quick` skips each test that needs a browser or an editor. It also leaves out these, which mostly need the
 * registry, Wine or an editor, start a process or a build for each test, or run for long.
 */
const SLOW = [
  'test/{install,editors,cli,vite,bundlers,fuzz}/**',
  'test/runtime/footprint.test.js',
  'test/format/released.test.js',
];

export default defineConfig(({ mode }) => {
  const isQuick = mode === 'quick';
  const main = {
    name: 'arcbake',
    include: ['test/**/*.test.{ts,js}'],
    exclude: ['test/fixtures/**', ...(isQuick ? SLOW : [])],
    // Loading the baker anew for each file would take as long as the tests.
    isolate: !isQuick,
    env: isQuick ? { ARCBAKE_QUICK: '1' } : {},
  };
  const otherVites = OTHER_VITES.map((version) => ({
    name: `vite ${version}`,
    include: ['test/vite/*.test.ts'],
    env: { ARCBAKE_VITE: version },
  }));
  const resolve = {
    alias: [
      { find: /^arcbake$/, replacement: source('src/index.ts') },
      { find: /^arcbake\/runtime$/, replacement: source('runtime/index.ts') },
      { find: /^arcbake\/node$/, replacement: source('src/node/index.ts') },
      { find: /^arcbake\/gpu$/, replacement: source('runtime/gpu/index.ts') },
    ],
  };
  // Tests start real processes and browsers, which are slow to start on a busy machine.
  const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };

  return {
    test: {
      maxWorkers: '100%',
      globalSetup: 'test/support/scratch.ts',
      projects: [main, ...(isQuick ? [] : otherVites)].map((test) => ({ resolve, test: { ...timeouts, ...test } })),
    },
  };
});
