/**
 * Checks of the built runtime that run in any JavaScript engine. Each bakes its own splines there, and compares with
 * a closed form or with cases.json, which was integrated to 16 digits with mpmath.
 */
import * as runtime from '../../dist/runtime/index.js';
import { bake } from '../../dist/src/index.js';
import cases from '../fixtures/cases.json';

const { PI, cos, sin, hypot } = Math;
const TOLERANCE = 0.001;

const splineOf = (source) => runtime.readSplines(bake(source).bytes).get();
const axesOf = ({ x, y, z }) => (z === undefined ? [x, y] : [x, y, z]);
const steps = (count, end) => Array.from({ length: count }, (_, index) => ((index + 0.5) / count) * end);

/** Takes numbers, or lists of them, whose difference is measured as a vector. */
function near(actual, expected, allowed, label = '') {
  const [got, wanted] = [actual, expected].map((value) => (typeof value === 'number' ? [value] : [...value]));
  const gap = hypot(...wanted.map((value, index) => value - got[index]));
  if (got.length !== wanted.length || !(gap <= allowed))
    throw new Error(`${label} ${got} is not within ${allowed} of ${wanted}`);
}

function same(actual, expected) {
  const [got, wanted] = [actual, expected].map((value) => JSON.stringify(value));
  if (got !== wanted) throw new Error(`${got} is not ${wanted}`);
}

function messageOf(action) {
  try {
    action();
  } catch (error) {
    return error.message;
  }
}

/** Of radius 10 about the origin, from +X towards +Y. */
const CIRCLE = { type: 'svg', d: 'M10 0A10 10 0 0 1 -10 0A10 10 0 0 1 10 0Z' };
const LAP = 20 * PI;
const onCircle = (distance, radius = 10) => [radius * cos(distance / 10), radius * sin(distance / 10)];
const alongCircle = (distance) => [-sin(distance / 10), cos(distance / 10)];
const straight = (length, fields) => ({ type: 'svg', d: `M0 0H${length}`, ...fields });

/** Where a quaternion turns +Y and +Z to. */
const axesTurnedBy = ({ x, y, z, w }) => ({
  up: [2 * (x * y - w * z), 1 - 2 * (x * x + z * z), 2 * (y * z + w * x)],
  forward: [2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y)],
});

export const CHECKS = {
  'lengths and points of the reference curves'() {
    for (const { name, source, length, samples } of cases) {
      const spline = splineOf(source);
      near(spline.length, length, 1e-10 * length, name);
      for (const { s, t, point } of samples) {
        const rounding = 1e-15 * hypot(...point);
        near(spline.pointsAt([s], []), point, spline.tolerance, name);
        near(axesOf(spline.pointAt(s)).slice(0, point.length), point.slice(0, 3), spline.tolerance, name);
        near(
          axesOf(runtime.exactPointAt(spline, s)).slice(0, point.length),
          point.slice(0, 3),
          1e-10 * length + rounding,
          name,
        );
        near(runtime.distanceAt(spline, t), s, 1e-10 * length, name);
      }
    }
  },

  // Enough calls that the optimising compilers take over, since they may round differently.
  'points, speed and headings round a circle, in a hot loop'() {
    const circle = splineOf(CIRCLE);
    const out = { x: 0, y: 0 };
    const step = 0.001;
    for (const distance of steps(20_000, LAP)) {
      const [x, y] = axesOf(circle.pointAt(distance - LAP, out));
      near([x, y], onCircle(distance), TOLERANCE);
      circle.pointAt(distance + step, out);
      near(hypot(out.x - x, out.y - y) / step, 1, 0.001, 'speed');
      near(axesOf(circle.tangentAt(distance, out)), alongCircle(distance), TOLERANCE / 10);
      const angle = runtime.angleAt(circle, distance);
      near([cos(angle), sin(angle)], alongCircle(distance), TOLERANCE / 10);
    }
    near(runtime.curvatureAt(circle, 7), 0.1, 1e-9);
    near(
      runtime.spacedPoints(circle, 25),
      [0, 25, 50].flatMap((distance) => onCircle(distance)),
      3 * TOLERANCE,
    );
  },

  'the parameter never decreases, even beside a zero-length handle'() {
    const spline = splineOf({ type: 'svg', d: 'M0 0C0 0 10 10 10 10C10 10 30 0 30 0' });
    const parameters = [0, ...steps(20_000, spline.length), spline.length].map((distance) =>
      spline.parameterAt(distance),
    );
    same([parameters[0], parameters.at(-1), parameters.findIndex((t, index) => t < parameters[index - 1])], [0, 2, -1]);
  },

  'up and rotation on a banked circle'() {
    const roll = 0.3;
    const track = splineOf({ ...CIRCLE, plane: 'xz', channels: { roll: [{ distance: 0, value: roll }] } });
    for (const distance of steps(2000, LAP)) {
      const [x, z] = alongCircle(distance);
      // +Y, turned right-handedly about the tangent.
      const up = [-z * sin(roll), cos(roll), x * sin(roll)];
      const turned = axesTurnedBy(runtime.rotationAt(track, distance));
      near(axesOf(runtime.upAt(track, distance)), up, 0.001);
      near(turned.up, up, 0.001);
      near(turned.forward, [x, 0, z], 0.001);
    }
  },

  'the closest point, with and without a hint'() {
    const circle = splineOf(CIRCLE);
    let hint = 0;
    for (const distance of steps(200, LAP)) {
      near(runtime.closestDistance(circle, onCircle(distance, 14)), distance, TOLERANCE);
      hint = runtime.closestDistance(circle, onCircle(distance, 9), hint);
      near(hint, distance, TOLERANCE);
    }
  },

  'markers, channels and speed'() {
    const name = 'é 赛道 🚗';
    const width = [0, 100].map((distance) => ({ distance, value: 2 + distance / 25 }));
    const road = splineOf(
      straight(100, {
        markers: { [name]: { fraction: 0.25 } },
        channels: { width },
        speed: { max: 10, accelerate: 5, brake: 5 },
      }),
    );
    same(runtime.markerNames(road), [name]);
    near(runtime.markerDistance(road, name), 25, 1e-9);
    near(runtime.channelAt(road, 'width', 75), 5, 1e-6);
    // 2 s and 10 units to reach 10 units a second, 8 s at that speed, and 2 s to stop.
    near(runtime.durationOf(road), 12, 0.01);
    near(
      [1, 6, 11].map((time) => runtime.distanceAtTime(road, time)),
      [2.5, 50, 97.5],
      0.05,
    );
    near(runtime.speedAtTime(road, 1), 5, 0.05);
  },

  'a Follower fires the same events at any frame rate'() {
    const line = splineOf(straight(10, { markers: { gate: { distance: 4 } } }));
    for (const frames of [1, 7, 1000]) {
      const events = [];
      const onMarker = (name) => events.push(name);
      const follower = new runtime.Follower(line, {
        speed: 2,
        mode: 'ping-pong',
        onMarker,
        onEnd: () => events.push('end'),
      });
      for (let frame = 0; frame < frames; frame++) follower.advance(11.5 / frames);
      same(events, ['gate', 'end', 'gate', 'end']);
      near(follower.distance, 3, 1e-9);
    }
  },

  'a Crowd places, turns and shifts its members'() {
    const [circle, track] = [splineOf(CIRCLE), splineOf({ ...CIRCLE, plane: 'xz' })];
    let laps = 0;
    const sprites = new runtime.Crowd({ onEnd: () => laps++ });
    const models = new runtime.Crowd();
    const starts = steps(100, LAP);
    for (const distance of starts) {
      sprites.add(circle, { distance, speed: LAP, offset: 2 });
      models.add(track, { distance, speed: -7 });
    }
    const [rows, matrices] = [new Float32Array(3 * starts.length), new Float32Array(16 * starts.length)];
    for (let frame = 1; frame <= 240; frame++) {
      for (const crowd of [sprites, models]) crowd.advance(1 / 120);
      sprites.sprites(rows);
      models.matrices(matrices);
      starts.forEach((start, index) => {
        const ahead = start + (LAP * frame) / 120;
        const [x, y, angle] = rows.subarray(3 * index);
        // With y down, the traveller's right is the inside of this circle.
        near([x, y], onCircle(ahead, 8), 2 * TOLERANCE);
        near([cos(angle), sin(angle)], alongCircle(ahead), 0.001);

        const behind = start - (7 * frame) / 120;
        const [[px, pz], [tx, tz]] = [onCircle(behind), alongCircle(behind)];
        const columns = [tz, 0, -tx, 0, 0, 1, 0, 0, tx, 0, tz, 0, px, 0, pz, 1];
        near(matrices.subarray(16 * index, 16 * index + 16), columns, 2 * TOLERANCE);
      });
    }
    same(laps, 2 * starts.length);
  },

  'a Follower takes the shortest route through a fork'() {
    const splines = [
      { name: 'start', type: 'svg', d: 'M0 0H10', next: ['detour', 'direct'] },
      { name: 'detour', type: 'svg', d: 'M10 0V20H20V0', next: ['goal'] },
      { name: 'direct', type: 'svg', d: 'M10 0H20', next: ['goal'] },
      { name: 'goal', type: 'svg', d: 'M20 0H30', data: { lives: 3 } },
    ];
    const set = runtime.readSplines(bake({ splines }).bytes);
    const route = runtime.findRoute(set.get('start'), 0, set.get('goal'), 5);
    near(route.length, 25, 1e-9);
    const follower = new runtime.Follower(set.get('start'), { speed: 1, route });
    follower.advance(23);
    same([follower.spline.name, runtime.dataOf(follower.spline)], ['goal', { lives: 3 }]);
    near(follower.distance, 3, 1e-9);
  },

  'a circle flattened, swept and shifted'() {
    const circle = splineOf(CIRCLE);
    const outline = runtime.flatten(circle, 0.01);
    for (let at = 2; at < outline.length; at += 2) {
      near(hypot(outline[at - 2] + outline[at], outline[at - 1] + outline[at + 1]) / 2, 10, 0.01, 'a chord');
    }
    near(axesOf(runtime.offsetPointAt(circle, 5, 3)), onCircle(5, 7), 2 * TOLERANCE);

    const edges = [-1, 1].map((sideways) => [sideways, 0]);
    const { positions } = runtime.sweep(splineOf({ ...CIRCLE, plane: 'xz' }), edges);
    same(positions.length > 60, true);
    for (let at = 0; at < positions.length; at += 3) {
      near([Math.abs(hypot(positions[at], positions[at + 2]) - 10), positions[at + 1]], [1, 0], 0.01, 'an edge');
    }
  },

  'odd distances, unaligned bytes and damaged files'() {
    const { bytes } = bake(straight(10));
    const padded = new Uint8Array(bytes.length + 3);
    padded.set(bytes, 3);
    const line = runtime.readSplines(padded.subarray(3)).get();
    same(
      [-Infinity, -1, 11, Infinity, Number.NaN].map((distance) => String(line.pointAt(distance).x)),
      ['0', '0', '10', '10', 'NaN'],
    );
    same(/damaged|truncated/.test(messageOf(() => runtime.readSplines(bytes.slice(0, -16)))), true);
    same(
      messageOf(() => runtime.readSplines(new Uint8Array(64))),
      'This is not an arcbake file.',
    );
  },
};

/** For each check, "passed" or what went wrong. */
export function runChecks() {
  return Object.fromEntries(Object.entries(CHECKS).map(([name, check]) => [name, messageOf(check) ?? 'passed']));
}

/** Engines differ in the last bit of sin, cos and pow, which must not reach a baked file. */
export const bakeReferenceCurves = () => cases.map(({ source }) => bake(source).bytes.join());
