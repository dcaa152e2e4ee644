// The first release, on its own files, to show that nothing has become slower.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildRelease } from '../../test/support/released.js';

const load = (path) => import(pathToFileURL(join(buildRelease(), 'dist', path)).href);
export const { bake } = await load('src/index.js');
const runtime = await load('runtime/index.js');

export const prepare = ({ source }) => runtime.readSplines(bake(source).bytes).get();
export const { closestDistance } = runtime;
