// Today's runtime on the first release's files.
import { readSplines } from 'arcbake/runtime';
import { bake } from './arcbake-release.js';

export const prepare = ({ source }) => readSplines(bake(source).bytes).get();
