import { bake } from 'arcbake';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Library } from '../../src/preview/model/library.js';
import { line } from '../support/splines.js';

test('a fetch that fails late does not cancel a newer fetch of the same bake', async () => {
  const bakes = { old: bake(line(1)), new: bake(line(2)) };
  const requests = [];
  vi.stubGlobal('fetch', (url) => new Promise((resolve, reject) => requests.push({ url, resolve, reject })));
  onTestFinished(() => vi.unstubAllGlobals());
  const library = new Library(() => {});
  const announce = (id) =>
    library.receive({ kind: 'changed', file: { path: 'a', bake: { id, names: ['spline'], warnings: [] } } });
  /** Settles the two requests of the oldest load. */
  async function answer(id) {
    for (const { url, resolve, reject } of requests.splice(0, 2)) {
      if (id) resolve(new Response(url.endsWith('.json') ? JSON.stringify(bakes[id].report) : bakes[id].bytes));
      else reject(new Error('The bake has been replaced.'));
    }
    await new Promise((resolve) => setTimeout(resolve));
  }

  announce('old');
  await answer('old');
  await expect.poll(() => library.splines[0]?.length).toBe(1);
  // The watcher's bake of the save before may be announced in between.
  for (const id of ['new', 'old', 'new']) announce(id);
  await answer(undefined);
  await answer('new');
  await expect.poll(() => library.splines[0].length).toBe(2);
});
