import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';

export const CORE = ['readSplines', 'loadSplines'];
export const WITH_EXACT = [...CORE, 'exactParameterAt', 'exactPointAt', 'distanceAt'];

/** Some exports of the built runtime, as a game's Vite build ships them: the minified code, and its size gzipped. */
export async function bundleRuntime(names) {
  const folder = await mkdtemp(join(tmpdir(), 'arcbake-bundle-'));
  const input = join(folder, 'game.js');
  const runtime = fileURLToPath(new URL('../dist/runtime/index.js', import.meta.url));
  await writeFile(input, `import { ${names} } from ${JSON.stringify(runtime)}; globalThis.kept = [${names}];`);
  const options = { write: false, modulePreload: false, rolldownOptions: { input } };
  const { output } = await build({ root: folder, configFile: false, logLevel: 'silent', build: options });
  await rm(folder, { recursive: true });
  return { code: output[0].code, gzipped: gzipSync(output[0].code, { level: 9 }).length };
}
