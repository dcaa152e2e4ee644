/**
 * Writes dist/cjs, the package as CommonJS sees it, from the `exports` of package.json.
 *
 * There is no second build. Each entry there requires the ES module, as Node can from 20.19 and 22.12, so a program
 * that both imports and requires arcbake has one runtime. TypeScript's `node16` resolution does not know that, and
 * wants declarations that are CommonJS too. So the libraries' are copied there, and ES modules re-export the copy,
 * which gives each class one type as well.
 */
import { cpSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';

const FOLDER = 'dist/cjs';

/** The plugins' declarations refer to their bundlers', which may be ES modules only, so they stay where they are. */
const NOT_COPIED = /^dist.src.(bundlers|vite|cli|preview)\b/;

function write(path, text) {
  mkdirSync(posix.dirname(path), { recursive: true });
  writeFileSync(path, `${text}\n`);
}

/** The ES module of an entry, as its CommonJS stand-in names it. */
const moduleOf = (entry) => posix.relative(posix.dirname(entry.require), entry.default);

function writeLibrary(entry) {
  write(entry.require, `module.exports = require('${moduleOf(entry)}');`);
  write(entry.types.default, `export * from './${posix.basename(entry.require)}';`);
}

/** `require` gives the function itself, as a config file expects, and its `default` does too, as a compiler expects. */
function writePlugin(entry) {
  write(
    entry.require,
    `module.exports = require('${moduleOf(entry)}').default;\nmodule.exports.default = module.exports;`,
  );
  write(
    entry.require.replace(/\.js$/, '.d.ts'),
    `import type * as plugin from '${moduleOf(entry)}' with { 'resolution-mode': 'import' };
declare const arcbake: typeof plugin.default & { default: typeof plugin.default };
declare namespace arcbake {
  type ArcbakeOptions = plugin.ArcbakeOptions;
}
export = arcbake;`,
  );
}

rmSync(FOLDER, { recursive: true, force: true });
write(`${FOLDER}/package.json`, JSON.stringify({ type: 'commonjs', sideEffects: false }));
for (const part of ['runtime', 'src']) {
  const filter = (path) => !NOT_COPIED.test(path) && (path.endsWith('.d.ts') || statSync(path).isDirectory());
  cpSync(`dist/${part}`, `${FOLDER}/${part}`, { recursive: true, filter });
}

write(`${FOLDER}/client.d.ts`, '/// <reference path="../../src/vite/client.d.ts" />');

const entries = Object.values(JSON.parse(readFileSync('package.json', 'utf8')).exports);
for (const entry of entries.filter((entry) => entry.require)) {
  // Only a library names the types for its ES module: a plugin's lie beside it.
  if (entry.types) writeLibrary(entry);
  else writePlugin(entry);
}
