import { bake } from 'arcbake';
import { readSplines } from 'arcbake/runtime';

export const prepare = ({ source }) => readSplines(bake(source).bytes).get();
export { closestDistance } from 'arcbake/runtime';
