import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { findFalseBounds } from '../support/true-table.js';
import { load } from './support.js';

/** Files saved by real editors. They are other people's, so they are kept outside the repository. */
const CORPUS = process.env.ARCBAKE_CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));

if (existsSync(CORPUS)) {
  const paths = readdirSync(CORPUS, { recursive: true, encoding: 'utf8' });
  test.each(paths.filter((path) => /\.(svg|tscn|tres|tmx|tmj|json|blend)$/i.test(path)))(
    '%s keeps its bounds',
    async (path) => {
      const { set, report } = await load(join(CORPUS, path));
      expect([...set].some(({ length }) => length > 0)).toBe(true);
      expect([...set].flatMap((spline, index) => findFalseBounds(spline, report.splines[index], 12))).toEqual([]);
    },
  );
} else {
  process.stderr.write(`Skipping the corpus of real files: there is none at ${CORPUS}.\n`);
  test.skip('every file of the corpus bakes', () => {});
}
