import { markerDistance, markerNames, offsetPointAt } from 'arcbake/runtime';
import { Application, Container, Graphics } from 'pixi.js';
import roads, { onUpdate } from '../level.tmx?bake';
import { Horde } from './horde.js';
import { clearanceAt, drawRoads, widthOf } from './roads.js';
import { drawKeep, drawTrees, HEIGHT, WIDTH } from './scenery.js';
import { TOWER_RADIUS, Tower } from './tower.js';

const TOWER_PRICE = 500;

function show(figures: Record<string, number>): void {
  for (const [id, value] of Object.entries(figures)) {
    (document.getElementById(id) as HTMLElement).textContent = value.toLocaleString('en');
  }
}

async function start(): Promise<void> {
  const app = new Application();
  await app.init({
    resizeTo: window,
    background: '#7fb069',
    antialias: true,
    autoDensity: true,
    resolution: devicePixelRatio,
  });
  document.body.append(app.canvas);

  const highway = roads.get('highway');
  const bug = new Graphics().poly([7, 3, 0, 6, 1.5, 3, 0, 0]).fill('white');
  const horde = new Horde(highway, app.renderer.generateTexture({ target: bug, resolution: 3 }));
  horde.spreadOut();
  const [ground, keep] = [new Graphics(), new Graphics()];
  const towers = new Container<Tower>();
  const world = app.stage.addChild(new Container({ children: [ground, horde, keep, towers] }));

  // The enemies follow an edit of the map by themselves. Only what was drawn from it needs doing again.
  function drawLevel(): void {
    drawRoads(ground.clear(), roads);
    drawTrees(ground, roads);
    drawKeep(keep.clear(), highway.pointAt(highway.length));
  }
  drawLevel();
  onUpdate(drawLevel);

  // A point on a road in Tiled is a marker. The first towers stand to the left of those.
  for (const road of roads) {
    for (const name of markerNames(road)) {
      towers.addChild(
        new Tower(offsetPointAt(road, markerDistance(road, name), -widthOf(road) / 2 - 2 * TOWER_RADIUS)),
      );
    }
  }

  let [stopped, spent] = [0, -TOWER_PRICE];
  app.canvas.addEventListener('pointerdown', ({ offsetX, offsetY }) => {
    const spot = world.toLocal({ x: offsetX, y: offsetY });
    const isTaken = towers.children.some(({ x, y }) => Math.hypot(x - spot.x, y - spot.y) < 2 * TOWER_RADIUS);
    if (stopped - spent < TOWER_PRICE || isTaken || clearanceAt(spot, roads) < TOWER_RADIUS) return;
    spent += TOWER_PRICE;
    towers.addChild(new Tower(spot));
  });

  app.ticker.add(({ deltaMS }) => {
    const { width, height } = app.screen;
    world.scale.set(Math.min(width / WIDTH, height / HEIGHT));
    world.y = (height - HEIGHT * world.scale.y) / 2;
    horde.advance(deltaMS / 1000);
    for (const tower of towers.children) stopped += tower.advance(deltaMS / 1000, horde);
    show({ enemies: horde.crowd.count, stopped, escaped: horde.escaped, gold: stopped - spent, price: TOWER_PRICE });
  });
}

void start();
