import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';
import { expect, test } from 'vitest';

const entry = fileURLToPath(new URL('../../runtime/gpu/index.ts', import.meta.url));

/** Text that only one export brings with it. */
const SIGNS = {
  packSplines: 'no splines to pack',
  splineGlsl: 'arcbakeLookup',
  packSegment: 'has segments 0 to',
  segmentGlsl: 'arcbakeSegmentPoint',
};

async function bundle(name: string) {
  const { output } = await build({
    configFile: false,
    logLevel: 'silent',
    plugins: [
      {
        name: 'game',
        resolveId: (id) => (id === 'game' ? '\0game' : null),
        load: (id) => (id === '\0game' ? `import { ${name} } from ${JSON.stringify(entry)}; use(${name});` : null),
      },
    ],
    build: { write: false, rolldownOptions: { input: 'game' } },
  });
  return output[0];
}

test.each(Object.keys(SIGNS))('a game that imports %s gets no other export, baker code or package', async (name) => {
  const { code, moduleIds } = await bundle(name);
  expect(Object.keys(SIGNS).filter((other) => code.includes(SIGNS[other]))).toEqual([name]);
  expect(moduleIds.filter((id) => !/^\0|\/runtime\/[\w/-]+\.ts$/.test(id))).toEqual([]);
  const { length } = gzipSync(code);
  if (process.env.ARCBAKE_FIGURES) console.log(name, length, 'bytes');
  expect(length).toBeLessThan(3072);
});
