/** Stands in for `arcbake/runtime` on the dev server, so that sets loaded from a `?bake&url` follow edits too. */
import { loadSplines as load, type SplineSet } from '../../../runtime/index.js';
import { assetKey } from './asset-url.js';
import { hotSource } from './hot.js';

export * from '../../../runtime/index.js';

export async function loadSplines(...args: Parameters<typeof load>): Promise<SplineSet> {
  const key = assetKey(String(args[0]));
  return key ? hotSource(key, 'url').hold(() => load(...args)) : load(...args);
}
