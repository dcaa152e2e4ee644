// Moves along a baked spline at a steady 4 units a second. Bake first, with `npm run bake`.
import { readFile } from 'node:fs/promises';
import { readSplines } from 'arcbake/runtime';

const SPEED = 4;
const FRAMES_PER_SECOND = 60;

const patrol = readSplines(await readFile(new URL('../assets/patrol.arcb', import.meta.url))).get('patrol');
const here = { x: 0, y: 0, z: 0 };
const next = { x: 0, y: 0, z: 0 };

for (let second = 0; second * SPEED < patrol.length; second++) {
  patrol.pointAt(SPEED * second, here);
  patrol.pointAt(SPEED * (second + 1 / FRAMES_PER_SECOND), next);
  const speed = Math.hypot(next.x - here.x, next.y - here.y, next.z - here.z) * FRAMES_PER_SECOND;
  const [time, x, z] = [String(second), here.x.toFixed(2), here.z.toFixed(2)].map((text) => text.padStart(6));
  console.log(`${time} s   x ${x}   z ${z}   speed ${speed.toFixed(2)}`);
}
