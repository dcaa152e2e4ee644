/** Warns where a path's `PathFollow` children would stand or run otherwise than a follower of the baked path. */

import { norm, toVec3 } from '../../../runtime/vec3.js';
import { type SplineDescription, splinesIn } from '../../description.js';
import type { Warning } from '../../errors.js';
import { quote } from '../messages.js';
import { handedness, type Transform, transformPoint } from '../space.js';
import { isLevel, survey } from '../twist.js';
import type { Curve } from './curve.js';
import { godotUpright } from './orientation.js';
import { scalar } from './placement.js';
import { merged, propertyOf, type SceneNode } from './scene.js';
import { booleanOf } from './syntax.js';

/** The values of `rotation_mode`. */
const MODES = { none: 0, y: 1, xy: 2, xyz: 3, oriented: 4 };

/** A bank of under a degree is not worth a warning. */
const SLIGHT_BANK = Math.PI / 180;

interface Difference {
  /** What the follower does. */
  does: string;
  /** The source-format field that does the same, if there is one. */
  field?: string;
  /** Whether the user has since set that field, to whatever value. */
  isAnswered?(spline: SplineDescription): boolean;
}

export const isFollower = ({ type }: SceneNode): boolean => /^PathFollow([23]D)?$/.test(type ?? '');

export function reviewOfFollowers(path: SceneNode, curve: Curve, transform: Transform): SplineDescription['review'] {
  const followers = [...merged(path, (layer) => layer.children).values()].filter(isFollower);
  if (followers.length === 0) return undefined;
  return (spline) =>
    followers.flatMap((follower): Warning[] => {
      const differences = [...turning(follower, curve), ...shifting(follower, curve, transform)];
      const open = differences.filter(({ isAnswered }) => !isAnswered || !stagesOf(spline).some(isAnswered));
      const { source, offset } = follower.section;
      return open.length > 0 ? [{ reason: explain(follower, open), location: source.locate(offset) }] : [];
    });
}

/** A spline, and those that it was made from by imports and settings. */
const stagesOf = (spline: SplineDescription): SplineDescription[] => [
  spline,
  ...splinesIn(spline.shape).flatMap(stagesOf),
];

function explain({ type, name }: SceneNode, differences: readonly Difference[]): string {
  const deeds = differences.map(({ does }) => does).join(' and ');
  const fields = differences.flatMap(({ field }) => field ?? []).join(', ');
  const advice = fields && ` To match it, import the path with ${fields}, or set the same in its arcbake_ metadata.`;
  return `The ${type} ${quote(name)} ${deeds}, unlike the baked path.${advice}`;
}

function modeOf(follower: SceneNode): number {
  const rotates = booleanOf(propertyOf(follower, 'rotates') ?? propertyOf(follower, 'rotate'), true);
  return rotates ? (scalar(follower, 'rotation_mode') ?? MODES.xyz) : MODES.none;
}

function turning(follower: SceneNode, curve: Curve): Difference[] {
  if (curve.dimension === 2) return [];
  const differences: Difference[] = [];
  const mode = modeOf(follower);
  // Godot 3's Oriented follows the curve's up vector, and Godot 4's stays level.
  const staysLevel = mode === MODES.oriented ? curve.version === 4 : mode !== MODES.xyz;
  if (staysLevel && banks(curve)) {
    const isAnswered = ({ frame }: SplineDescription): boolean => frame !== undefined;
    // No field stops a game from turning what it moves, but this one does keep it from rolling over.
    const does = mode === MODES.none ? 'stays level (it does not turn at all, so leave out rotationAt)' : 'stays level';
    differences.push({ does, field: '"frame": "upright"', isAnswered });
  }
  const tilts = mode !== MODES.none && booleanOf(propertyOf(follower, 'tilt_enabled'), true);
  if (!tilts && curve.tilts.some(({ angle }) => angle !== 0)) {
    const field = '"channels": { "roll": [{ "fraction": 0, "value": 0 }] }';
    differences.push({ does: 'ignores tilt', field, isAnswered: ({ channels }) => channels?.has('roll') === true });
  }
  return differences;
}

const banking = new WeakMap<Curve, boolean>();

/** Whether the curve's own frame leaves the upright one, before any tilt. */
function banks(curve: Curve): boolean {
  const { pieces, hasUpVector } = curve;
  const result =
    banking.get(curve) ??
    (hasUpVector &&
      !isLevel(pieces, 1) &&
      survey(pieces, false, godotUpright).upright.some((turn) => Math.abs(turn) > SLIGHT_BANK));
  banking.set(curve, result);
  return result;
}

const rounded = (value: number): number => Number(value.toPrecision(6));

/** `h_offset` and `v_offset` are along the follower's own x and y axes. */
function shifting(follower: SceneNode, { dimension, version }: Curve, transform: Transform): Difference[] {
  const [h, v] = ['h_offset', 'v_offset'].map((key) => scalar(follower, key) ?? 0);
  if (h === 0 && v === 0) return [];
  const linear = transform.map((row) => row.with(3, 0));
  if (modeOf(follower) === MODES.none) {
    const shift = JSON.stringify(transformPoint(linear, [h, v, 0].slice(0, dimension)).map(rounded));
    const isAnswered = ({ placements }: SplineDescription): boolean =>
      placements?.some(({ translate }) => translate) === true;
    return [{ does: `is shifted by ${shift}`, field: `"translate": ${shift}`, isAnswered }];
  }

  // In 2D, x points ahead and y to the right. In 3D, x is to the right of a follower that faces -Z, and y is up.
  const facesPlusZ = version === 3 || booleanOf(propertyOf(follower, 'use_model_front'));
  const [right, other] = dimension === 2 ? [v, h] : [facesPlusZ ? -h : h, v];
  const scale = norm(toVec3(transformPoint(linear, [1, 0, 0])));
  const differences: Difference[] = [];
  if (right !== 0) {
    const offset = rounded(right * scale * handedness(transform));
    const isAnswered = (spline: SplineDescription): boolean => spline.offset !== undefined;
    differences.push({ does: `runs ${Math.abs(offset)} to the side`, field: `"offset": ${offset}`, isAnswered });
  }
  if (other !== 0) {
    const [forwards, backwards] = dimension === 2 ? ['ahead', 'behind'] : ['higher', 'lower'];
    differences.push({ does: `runs ${rounded(Math.abs(other) * scale)} ${other > 0 ? forwards : backwards}` });
  }
  return differences;
}
