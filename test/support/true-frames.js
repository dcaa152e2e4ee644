import { Quaternion, Vector3 } from 'three';
import { steps } from './splines.js';
import { trueCurve } from './true-curve.js';
import { trueLength } from './true-length.js';

function transport(source, samplesInSegment) {
  const truth = trueLength(trueCurve(source));
  const samples = [];
  const turn = new Quaternion();
  let tangent;
  let up;
  let first;
  for (const { segment, start, distanceAt } of truth.parts.filter((part) => part.length > 0)) {
    const tangentAt = (t) => new Vector3(...segment(Math.min(Math.max(t, 1e-12), 1 - 1e-12))[1]).normalize();
    const carry = (from, to) => {
      const next = tangentAt(to);
      if (to - from > 1e-11 && (to - from > 1 / 256 || next.distanceTo(tangent) > 2e-3)) {
        carry(from, (from + to) / 2);
        carry((from + to) / 2, to);
        return;
      }
      up.applyQuaternion(turn.setFromUnitVectors(tangent, next));
      tangent = next;
    };
    tangent ??= tangentAt(0);
    up ??= new Vector3(...(Math.abs(tangent.x) + Math.abs(tangent.z) < 1e-9 ? [1, 0, 0] : [0, 1, 0]))
      .projectOnPlane(tangent)
      .normalize();
    first ??= { tangent, up: up.clone() };
    const parameters = [
      0,
      ...steps(1, samplesInSegment)
        .slice(1)
        .map((t) => t - 0.37 / samplesInSegment),
      1,
    ];
    parameters.forEach((t, i) => {
      carry(parameters[i - 1] ?? 0, t);
      if (t > 0 && t < 1) samples.push({ distance: start + distanceAt(t), tangent, up: up.clone() });
    });
  }
  return { samples, first, last: { tangent, up }, length: truth.length };
}

/** Carries an up vector along the true curve by many small rotations. Gives samples of distance, tangent and up. */
export const transportFinely = (source, samplesInSegment = 16) => transport(source, samplesInSegment).samples;

/** The steady turn about the tangent, in radians for each unit of distance, that makes a closed lap's frame meet itself. */
export function closingTwist(source) {
  const { first, last, length } = transport(source, 1);
  const arriving = last.up.applyQuaternion(new Quaternion().setFromUnitVectors(last.tangent, first.tangent));
  return Math.atan2(arriving.clone().cross(first.up).dot(first.tangent), arriving.dot(first.up)) / length;
}
