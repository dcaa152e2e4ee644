import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';
import { inScratchFolder } from './scratch.js';

export const CORE = ['readSplines', 'loadSplines'];
export const WITH_EXACT = [...CORE, 'exactParameterAt', 'exactPointAt', 'distanceAt'];

/** A path from this folder, as the string literal of an import. */
export const specifier = (path) => JSON.stringify(fileURLToPath(new URL(path, import.meta.url)));

/** A module and all that it imports as one minified script, as a game's Vite build ships it. */
export const bundle = (source) =>
  inScratchFolder(async (root) => {
    const input = join(root, 'game.js');
    await writeFile(input, source);
    const options = {
      write: false,
      modulePreload: false,
      rolldownOptions: { input, output: { codeSplitting: false } },
    };
    const { output } = await build({ root, configFile: false, logLevel: 'error', build: options });
    return output[0].code;
  });

/** The code for some exports of the built runtime, and its size gzipped. */
export async function bundleRuntime(names) {
  const code = await bundle(
    `import { ${names} } from ${specifier('../dist/runtime/index.js')}; globalThis.kept = [${names}];`,
  );
  return { code, gzipped: gzipSync(code, { level: 9 }).length };
}
