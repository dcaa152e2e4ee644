import { Container, Graphics, type PointData } from 'pixi.js';
import { ENEMIES, type Horde } from './horde.js';

export const TOWER_RADIUS = 17;

const RANGE = 110;
const BLAST_RADIUS = 16;
const RELOAD_SECONDS = 0.9;
const FLASH_SECONDS = 0.3;

export class Tower extends Container {
  private sinceShot = RELOAD_SECONDS * Math.random();
  private readonly barrel = new Graphics().roundRect(0, -4, 24, 8, 3).circle(0, 0, 9).fill('#2b3a42');
  private readonly blast = new Graphics({ alpha: 0 })
    .circle(0, 0, BLAST_RADIUS)
    .fill('#ffb020')
    .circle(0, 0, 9)
    .fill('#fff6d6');

  constructor({ x, y }: PointData) {
    super({ x, y });
    const base = new Graphics().circle(2, 4, TOWER_RADIUS + 1).fill({ color: 'black', alpha: 0.2 });
    base.circle(0, 0, TOWER_RADIUS).fill('#d8dde0').stroke({ color: '#6c7a82', width: 3 });
    this.addChild(base, this.barrel, this.blast);
  }

  /** Fires when it is loaded, and gives how many enemies fell. */
  advance(seconds: number, horde: Horde): number {
    this.sinceShot += seconds;
    this.blast.alpha = Math.min(this.blast.alpha, Math.max(1 - this.sinceShot / FLASH_SECONDS, 0));
    if (this.sinceShot < RELOAD_SECONDS) return 0;
    const inRange = findWithin(horde, this, RANGE);
    if (inRange.length === 0) return 0;
    const target = inRange[Math.floor(Math.random() * inRange.length)];
    const aim = { x: horde.places[3 * target], y: horde.places[3 * target + 1] };
    this.blast.position.set(aim.x - this.x, aim.y - this.y);
    this.barrel.rotation = Math.atan2(this.blast.y, this.blast.x);
    this.blast.alpha = 1;
    this.sinceShot = 0;
    const fallen = findWithin(horde, aim, BLAST_RADIUS);
    for (const enemy of fallen) horde.sendBack(enemy);
    return fallen.length;
  }
}

function findWithin({ places }: Horde, { x, y }: PointData, radius: number): number[] {
  const found = [];
  for (let enemy = 0; enemy < ENEMIES; enemy++) {
    if ((places[3 * enemy] - x) ** 2 + (places[3 * enemy + 1] - y) ** 2 < radius ** 2) found.push(enemy);
  }
  return found;
}
