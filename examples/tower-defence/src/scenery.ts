import type { SplineSet } from 'arcbake/runtime';
import type { Graphics, PointData } from 'pixi.js';
import { clearanceAt } from './roads.js';

/** The map's size in Tiled. */
export const WIDTH = 1280;
export const HEIGHT = 704;

const TREE_SPOTS = 150;

/** Trees stand on an even scatter of spots, wherever those are clear of the roads. */
export function drawTrees(graphics: Graphics, roads: SplineSet): void {
  for (let i = 0; i < TREE_SPOTS; i++) {
    const spot = { x: WIDTH * ((i * i * Math.SQRT2) % 1), y: (HEIGHT * i) / TREE_SPOTS };
    const radius = 11 + (i % 4) * 3;
    if (clearanceAt(spot, roads) < 70) continue;
    graphics.circle(spot.x + 3, spot.y + 5, radius).fill({ color: 'black', alpha: 0.15 });
    graphics.circle(spot.x, spot.y, radius).fill(i % 3 ? '#3f7d4e' : '#356b48');
    graphics.circle(spot.x - 3, spot.y - 3, 0.55 * radius).fill('#55985c');
  }
}

export function drawKeep(graphics: Graphics, { x, y }: PointData): void {
  graphics.rect(x - 4, y - 39, 88, 88).fill({ color: 'black', alpha: 0.2 });
  graphics
    .rect(x - 8, y - 44, 88, 88)
    .fill('#aab4ba')
    .stroke({ color: '#5d6a72', width: 5 });
  graphics.rect(x + 18, y - 18, 36, 36).fill('#3d6fb4');
  for (const across of [-8, 80]) {
    for (const down of [-44, 44])
      graphics
        .circle(x + across, y + down, 14)
        .fill('#c9d1d6')
        .stroke({ color: '#5d6a72', width: 4 });
  }
}
