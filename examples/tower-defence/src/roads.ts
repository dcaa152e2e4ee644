/** What the map says about its roads, and how they are drawn. */
import { closestDistance, dataOf, flatten, type Spline, type SplineSet } from 'arcbake/runtime';
import type { Graphics, PointData } from 'pixi.js';

/** A road's custom properties in Tiled. */
interface RoadData {
  width?: number;
  /** The share of the enemies at a fork that turn onto it. */
  share?: number;
}

export const widthOf = (road: Spline): number => dataOf<RoadData>(road)?.width ?? 48;

export const shareOf = (road: Spline): number => dataOf<RoadData>(road)?.share ?? 0.5;

/** How far a spot is from the edge of the nearest road. On a road, it is negative. */
export function clearanceAt(spot: PointData, roads: SplineSet): number {
  const gaps = [...roads].map((road) => {
    const { x, y } = road.pointAt(closestDistance(road, spot));
    return Math.hypot(x - spot.x, y - spot.y) - widthOf(road) / 2;
  });
  return Math.min(...gaps);
}

/** Every verge is drawn before any surface, so that junctions have no line across them. */
export function drawRoads(graphics: Graphics, roads: SplineSet): void {
  for (const [color, verge] of [
    ['#5f9150', 16],
    ['#b8935f', 8],
    ['#e3c893', 0],
  ] as const) {
    for (const road of roads) {
      graphics
        .poly([...flatten(road, 0.2)], road.closed)
        .stroke({ color, width: widthOf(road) + verge, join: 'round' });
    }
  }
}
