import { type Object3D, WebGLRenderer } from 'three';
import routes, { onUpdate as onRoutesUpdate } from '../paths/crowd.spline.json?bake';
import paths, { onUpdate as onPathsUpdate } from '../paths/race.spline.json?bake';
import { RaceCamera } from './camera.js';
import { announce, showScore } from './hud.js';
import { Race } from './race.js';
import { buildFootpaths, buildRoad } from './road.js';
import { Runners } from './runners.js';
import { buildTrees, createWorld } from './scenery.js';
import { dispose } from './shapes.js';

/** A longer frame, as when the tab comes back, would send the cars far ahead unseen. */
const LONGEST_STEP = 0.1;

const circuit = paths.get('circuit');
const race = new Race(circuit, announce);
const camera = new RaceCamera(race.player, paths.get('helicopter'));
const runners = new Runners(routes);
const buildLevel = (): Object3D[] => [
  buildRoad(circuit, routes),
  buildFootpaths(routes),
  buildTrees([circuit, ...routes]),
];
let level = buildLevel();
const world = createWorld().add(race.player, race.traffic, runners, ...level);

// An edit changes the splines in place, so cars and cameras need no telling. Only what was built from them does.
function rebuild(): void {
  level.forEach(dispose);
  level = buildLevel();
  world.add(...level);
  runners.follow(routes);
}
onPathsUpdate(rebuild);
onRoutesUpdate(rebuild);

const canvas = document.querySelector('canvas') as HTMLCanvasElement;
const renderer = new WebGLRenderer({ canvas, antialias: true });

function resize(): void {
  renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
  renderer.setSize(innerWidth, innerHeight, false);
  camera.aspect = innerWidth / innerHeight;
}
resize();
addEventListener('resize', resize);
addEventListener('pointerdown', ({ clientX }) => race.steer(clientX < innerWidth / 2 ? -1 : 1));
addEventListener('keydown', ({ code, repeat }) => {
  if (repeat) return;
  if (code === 'ArrowLeft' || code === 'KeyA') race.steer(-1);
  if (code === 'ArrowRight' || code === 'KeyD') race.steer(1);
  if (code === 'KeyC') camera.isAirborne = !camera.isAirborne;
});

let lastFrame: number | undefined;
renderer.setAnimationLoop((now) => {
  const seconds = Math.min((now - (lastFrame ?? now)) / 1000, LONGEST_STEP);
  lastFrame = now;
  race.advance(seconds);
  runners.advance(seconds);
  camera.advance(seconds);
  showScore(race);
  renderer.render(world, camera);
});
