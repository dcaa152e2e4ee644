/** The meshes that are built from the splines, and built again after an edit. */
import { closestDistance, markerDistance, markerNames, type Spline, type SplineSet } from 'arcbake/runtime';
import { Group, MeshBasicMaterial, Vector3 } from 'three';
import { box, paint, place, type Stripe, sweepStripes } from './shapes.js';

export const LANE_WIDTH = 3.4;
export const FOOTPATH_WIDTH = 8;

const EDGE = 1.5 * LANE_WIDTH + 0.2;
const WALL = EDGE + 1;
const PILLAR_SPACING = 16;
const GATE_SQUARES = 13;
const ASPHALT = '#4b4d66';
const CHALK = '#f7f0e3';

const LINE = LANE_WIDTH / 2;

/** The right half of the cross-section: from the middle of the road, out over the wall and back underneath. */
const RIGHT_HALF: Stripe[] = [
  { from: [0, 0], to: [LINE - 0.1, 0], colours: [ASPHALT] },
  { from: [LINE - 0.1, 0], to: [LINE + 0.1, 0], colours: [CHALK, CHALK, ASPHALT, ASPHALT] },
  { from: [LINE + 0.1, 0], to: [EDGE, 0], colours: [ASPHALT] },
  { from: [EDGE, 0], to: [WALL - 0.2, 0.1], colours: ['#ef5350', CHALK] },
  { from: [WALL - 0.2, 0.1], to: [WALL, 0.6], colours: [CHALK] },
  { from: [WALL, 0.6], to: [WALL, -1], colours: ['#e4d5c3'] },
  { from: [WALL, -1], to: [0, -1], colours: ['#b9aca6'] },
];
const LEFT_HALF = RIGHT_HALF.map(
  ({ from, to, colours }): Stripe => ({ from: [-to[0], to[1]], to: [-from[0], from[1]], colours }),
).reverse();

/** How far a spot on the ground is from the nearest of some splines, seen from above. */
export function clearance(spot: Vector3, splines: Iterable<Spline>): number {
  const nearest = [...splines].map((spline) => spline.pointAt(closestDistance(spline, spot), new Vector3()));
  return Math.min(...nearest.map(({ x, z }) => Math.hypot(x - spot.x, z - spot.z)));
}

function buildGate(color: string): Group {
  const posts = [-WALL, WALL].map((x) => box(paint(CHALK), [0.5, 7, 0.5], [x, 3.5, 0]));
  const gate = new Group().add(...posts);
  const side = (2 * WALL) / (GATE_SQUARES - 1);
  const tints = [color, CHALK].map((tint) => new MeshBasicMaterial({ color: tint }));
  for (let column = 0; column < GATE_SQUARES; column++) {
    for (const row of [0, 1]) {
      gate.add(box(tints[(column + row) % 2], [side, side, 0.6], [column * side - WALL, 7 + row * side, 0]));
    }
  }
  return gate.add(box(tints[1], [2 * EDGE, 0.06, 0.6], [0, 0, 0]));
}

export function buildRoad(circuit: Spline, footpaths: SplineSet): Group {
  const road = new Group().add(sweepStripes(circuit, [...LEFT_HALF, ...RIGHT_HALF]));
  road.name = 'road';
  for (const name of markerNames(circuit)) {
    road.add(place(buildGate(name === 'Finish' ? '#23263a' : '#ffb020'), circuit, markerDistance(circuit, name)));
  }
  const concrete = paint('#e4d5c3');
  for (let distance = 0; distance < circuit.length; distance += PILLAR_SPACING) {
    const { x, y, z } = circuit.pointAt(distance, new Vector3());
    const foot = new Vector3(x, 0, z);
    const isOverRoad = Math.abs(closestDistance(circuit, foot) - distance) > PILLAR_SPACING;
    if (isOverRoad || clearance(foot, footpaths) < FOOTPATH_WIDTH * 0.7) continue;
    road.add(box(concrete, [2, y, 2], [x, y / 2 - 0.6, z]));
  }
  return road;
}

export function buildFootpaths(routes: SplineSet): Group {
  const gravel: Stripe = { from: [-FOOTPATH_WIDTH / 2, 0.05], to: [FOOTPATH_WIDTH / 2, 0.05], colours: ['#ecd9a8'] };
  return new Group().add(...[...routes].map((route) => sweepStripes(route, [gravel])));
}
