/** From a description to its finished curve: built or joined, placed, and then reversed, rounded and offset. */

import { angleAbout, combine, initialUp } from '../../../runtime/vec3.js';
import { fail, type SplineDescription, stretchOf } from '../../description.js';
import { MAX_SEGMENTS } from '../../limits.js';
import { bakeChannels } from '../along/channels.js';
import { buildCurve, type Curve, curveOfChain } from '../curves/build.js';
import { reverseChain } from '../curves/chain.js';
import { mirrors } from '../curves/place.js';
import { positionAtParameter } from '../curves/positions.js';
import { distanceRounding, polygonLength } from '../proof/rounding.js';
import { findStretches } from '../solver/stretches.js';
import { type TabledCurve, tableCurve } from '../tables/build.js';
import { type Anchors, anchorAll, flipRoll, moveAnchors, NO_ANCHORS, type Placing, settle } from './anchors.js';
import { transportAlong } from './bearing.js';
import { startJob } from './job.js';
import { joinParts } from './join.js';
import { offsetLane } from './lane.js';
import { legsOf } from './legs.js';
import type { Reshaped } from './patches.js';
import { roundCorners } from './round.js';

export interface Shaped extends Placing {
  curve: Curve;
  /** It is, or holds, a lane, and so may be off by the accuracy that was asked for. */
  isFitted: boolean;
  /** What its own `round` should warn of. */
  roundWarning?: string;
}

/** Rounding and offsetting follow a curve's direction, and so magnify any error in it. */
const MAGNIFICATION = 16;

/** Gives a table that is good only for measuring distances, which do not depend on its tolerances. It is made once. */
function measurer({ spline, curve }: Shaped): () => TabledCurve {
  let table: TabledCurve | undefined;
  return () => {
    const tolerance = polygonLength(curve, 0, curve.segmentCount) / 100 + 1e4 * distanceRounding(curve);
    table ??= tableCurve(spline, curve, findStretches(curve), { tolerance, speedTolerance: 0.05 }, { onSegment() {} });
    return table;
  };
}

const anchorsOf = (shaped: Shaped): Anchors => anchorAll(shaped, measurer(shaped));

/** A copy's own markers, channels or speed replace the whole of the original's. */
function inheritedBy({ markers, channels, placements = [] }: SplineDescription, anchors: Anchors): Anchors {
  const kept = {
    markers: markers ? NO_ANCHORS.markers : anchors.markers,
    channels: new Map([...anchors.channels].filter(([, { isTilt }]) => isTilt || !channels)),
    speeds: anchors.speeds,
  };
  return kept.channels.get('roll')?.isTilt && mirrors(placements) ? flipRoll(kept) : kept;
}

/** The curve as it is placed, before its own shaping. */
function build(spline: SplineDescription, accuracy: number): Shaped {
  const { shape, placements = [] } = spline;
  const unplaced = placements.reduce((left, placement) => left / (stretchOf(placement) || 1), accuracy);
  if (shape.type === 'copy') {
    const original = shapeSpline(shape.original, unplaced);
    return {
      spline,
      curve: buildCurve(spline, original.curve),
      inherited: inheritedBy(spline, anchorsOf(original)),
      positionOf: spline.times ? undefined : original.positionOf,
      isFitted: original.isFitted,
    };
  }
  if (shape.type !== 'join') return { spline, curve: buildCurve(spline), inherited: NO_ANCHORS, isFitted: false };

  // The parts' errors in length add up.
  const share = unplaced / shape.parts.length;
  let segments = 0;
  const parts = shape.parts.map((part) => {
    const shaped = shapeSpline(part, 0.9 * share);
    segments += shaped.curve.segmentCount;
    checkSegments(spline, segments);
    return { curve: shaped.curve, anchors: anchorsOf(shaped), isFitted: shaped.isFitted };
  });
  const { chain, anchors } = joinParts(spline, parts, share / 100);
  return {
    spline,
    curve: buildCurve(spline, chain),
    inherited: anchors,
    isFitted: parts.some(({ isFitted }) => isFitted),
  };
}

export function checkSegments(spline: SplineDescription, count: number): void {
  if (count > MAX_SEGMENTS)
    fail(spline, [], `A source may have ${MAX_SEGMENTS.toLocaleString('en')} segments at most.`);
}

function reshape(shaped: Shaped, { chain, move }: Reshaped, reverses = false): Shaped {
  const { spline, curve, positionOf = (parameter) => positionAtParameter(curve, parameter) } = shaped;
  return {
    ...shaped,
    curve: curveOfChain(spline, chain, curve.closed),
    inherited: moveAnchors(shaped.inherited, move, reverses),
    positionOf: (parameter) => move(positionOf(parameter)),
  };
}

/** A transported frame starts level, so a reversed one is turned by some angle from the frame that it retraces. */
function turnOfReversal({ spline, curve }: Shaped, accuracy: number): number {
  if (curve.dimension !== 3 || spline.frame === 'upright') return 0;
  const job = startJob(spline, 'reverse', curve, accuracy);
  const legs = legsOf(curve, job.slack);
  if (legs.length === 0) return 0;
  const { tangent } = legs[legs.length - 1].at(1);
  const backwards = combine(tangent, -1, tangent, 0);
  return angleAbout(backwards, initialUp(backwards), transportAlong(legs, curve.closed, job.spend).endUp);
}

function reverse(shaped: Shaped, accuracy: number): Shaped {
  const { curve, inherited } = shaped;
  const banked = inherited.channels.has('roll') ? flipRoll(inherited, turnOfReversal(shaped, accuracy)) : inherited;
  const move = (position: number): number => curve.segmentCount - position;
  return reshape({ ...shaped, inherited: banked }, { chain: reverseChain(curve), move }, true);
}

function round(shaped: Shaped, accuracy: number): Shaped {
  const rounded = roundCorners(shaped.curve, startJob(shaped.spline, 'round', shaped.curve, accuracy));
  return rounded ? { ...reshape(shaped, rounded), roundWarning: rounded.warning } : shaped;
}

/** The roll decides where the lane is, so its keys are placed on the centre line, and go across with the lane. */
function offset(centre: Shaped, accuracy: number): Shaped {
  const { spline, curve, inherited } = centre;
  const job = startJob(spline, 'offset', curve, accuracy);
  const measured = measurer(centre);
  const frame = spline.frame ?? 'transport';
  const onlyRoll = <T>(channels?: ReadonlyMap<string, T>): Map<string, T> =>
    new Map([...(channels ?? [])].filter(([name]) => name === 'roll'));
  const rolling: Placing = {
    spline: { ...spline, markers: undefined, speed: undefined, channels: onlyRoll(spline.channels) },
    inherited: { markers: NO_ANCHORS.markers, channels: onlyRoll(inherited.channels) },
    positionOf: centre.positionOf,
  };
  const anchored = curve.dimension === 3 ? anchorAll(rolling, measured).channels.get('roll') : undefined;
  if (!anchored) return { ...reshape(centre, offsetLane({ curve, frame, measured }, job)), isFitted: true };

  const [roll] = bakeChannels(settle(rolling, measured()), measured());
  const others = new Map([...(spline.channels ?? [])].filter(([name]) => name !== 'roll'));
  const banked = {
    ...centre,
    spline: { ...spline, channels: others },
    inherited: { ...inherited, channels: new Map(inherited.channels).set('roll', anchored) },
  };
  return { ...reshape(banked, offsetLane({ curve, frame, measured, roll }, job)), isFitted: true };
}

/** `accuracy` is how far a lane may be from the true one, in place and in distance along it. */
export function shapeSpline(spline: SplineDescription, accuracy: number): Shaped {
  let shaped = build(spline, spline.round || spline.offset ? accuracy / MAGNIFICATION : accuracy);
  if (spline.reverse) shaped = reverse(shaped, accuracy);
  if (spline.round) shaped = round(shaped, accuracy);
  return spline.offset ? offset(shaped, accuracy) : shaped;
}
