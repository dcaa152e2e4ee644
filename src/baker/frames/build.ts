/** Bakes rotation-minimising frames: the up vector is carried along with no spin about the tangent. */
import type { FrameRecord } from '../../../runtime/file/format.js';
import { angleAbout, carry, initialUp, turnAbout, unit, type Vec3 } from '../../../runtime/vec3.js';
import { fail } from '../../description.js';
import { Hodograph } from '../solver/hodograph.js';
import { step } from '../solver/stepper.js';
import { MovingRange, type Stretch } from '../solver/stretches.js';
import type { TabledCurve } from '../tables/build.js';
import { findPlane } from './flat.js';
import { fitTwist, quantise, type TwistFit } from './twist-fitter.js';

export interface Frames {
  /** With none, up is nearest +Y. */
  keys: FrameRecord[];
  /** Radians for each unit of distance, to undo the turn left over from a closed lap. */
  twist: number;
}

const UPRIGHT: Frames = { keys: [], twist: 0 };
/** A stretch beside a cusp needs about thirty. */
const MAX_KEYS_IN_STRETCH = 1000;

const steadyKey = (position: number, axis: Vec3, angle: number): FrameRecord => ({
  position,
  axis,
  startAngle: angle,
  endAngle: angle,
  bend: [],
});

/** In a plane, up keeps one angle to the normal for ever, so one key at most is needed. */
function flatFrames(plane: Vec3 | 'straight', tangent: Vec3): Frames {
  const up = initialUp(tangent);
  const axis = quantise(plane === 'straight' ? up : plane);
  if (plane === 'straight' ? Math.abs(tangent.y) < 0.999 : axis.x === 0 && axis.z === 0) return UPRIGHT;
  return { keys: [steadyKey(0, axis, angleAbout(tangent, unit(axis), up))], twist: 0 };
}

function transport(curve: TabledCurve, stretches: readonly Stretch[], start: Vec3): Frames {
  const hodograph = new Hodograph(curve);
  const keys: FrameRecord[] = [];
  let tangent = start;
  let up = initialUp(start);
  stretches.forEach((stretch, index) => {
    const { segment, to } = stretch;
    const track = { curve: hodograph, moving: new MovingRange(hodograph, stretch) };
    const fitter = (from: number, end: number): TwistFit => fitTwist(track, from, end);
    for (let from = stretch.from, width = 1, count = 0; from < to; count++) {
      if (count === MAX_KEYS_IN_STRETCH) {
        const reason = `Segment ${segment + 1} of this spline turns too erratically to carry an up vector along it.`;
        fail(curve.source, ['frame'], `${reason} Try "frame": "upright".`);
      }
      const { fit, end, nextWidth } = step(fitter, { segment, anchor: from, limit: to }, width);
      const normal = unit(fit.axis);
      const startAngle = angleAbout(fit.startTangent, normal, carry(up, tangent, fit.startTangent));
      const endAngle = startAngle + fit.angle;
      keys.push({ position: segment + from, axis: fit.axis, startAngle, endAngle, bend: fit.bend });
      tangent = fit.endTangent;
      up = turnAbout(tangent, normal, endAngle);
      from = end;
      width = nextWidth;
    }
    // A key ends where the next begins, so empty segments need one to stop it.
    const nextSegment = stretches[index + 1]?.segment ?? curve.segmentCount;
    if (nextSegment > segment + 1) keys.push(steadyKey(segment + 1, quantise(up), 0));
  });
  const leftOver = curve.closed ? angleAbout(start, carry(up, tangent, start), initialUp(start)) : 0;
  return { keys, twist: Math.fround(leftOver) / curve.length };
}

export function buildFrames(curve: TabledCurve, stretches: readonly Stretch[], mode: 'transport' | 'upright'): Frames {
  if (mode === 'upright' || curve.dimension > 3 || stretches.length === 0) return UPRIGHT;
  const start = startTangent(curve, stretches[0]);
  const plane = findPlane(curve, start);
  return plane ? flatFrames(plane, start) : transport(curve, stretches, start);
}

/** The exact direction in which a curve sets off: towards the first control point that is not its start. */
function startTangent({ points, degree, dimension }: TabledCurve, { segment }: Stretch): Vec3 {
  const first = segment * degree * dimension;
  for (let next = first + dimension; ; next += dimension) {
    const [x, y = 0, z = 0] = points
      .subarray(next, next + dimension)
      .map((value, axis) => value - points[first + axis]);
    if (x !== 0 || y !== 0 || z !== 0) return unit({ x, y, z });
  }
}
