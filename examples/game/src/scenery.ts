import type { Spline } from 'arcbake/runtime';
import {
  BackSide,
  CircleGeometry,
  Color,
  ConeGeometry,
  DirectionalLight,
  Float32BufferAttribute,
  Fog,
  HemisphereLight,
  InstancedMesh,
  MathUtils,
  Mesh,
  MeshBasicMaterial,
  Object3D,
  Scene,
  SphereGeometry,
} from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { clearance } from './road.js';
import { paint } from './shapes.js';

const HAZE = new Color('#ffd9b3');
const ZENITH = new Color('#4f86d9');
const WORLD_RADIUS = 900;
const TREE_SPOTS = 520;
const MOUNTAINS = 34;

const random = MathUtils.seededRandom;

function buildSky(): Mesh {
  const dome = new SphereGeometry(WORLD_RADIUS, 16, 32);
  const { normal } = dome.attributes;
  const tints = Array.from({ length: normal.count }, (_, vertex) =>
    HAZE.clone()
      .lerp(ZENITH, 1 - Math.exp(-7 * Math.max(normal.getY(vertex), 0)))
      .toArray(),
  );
  dome.setAttribute('color', new Float32BufferAttribute(tints.flat(), 3));
  return new Mesh(dome, new MeshBasicMaterial({ vertexColors: true, side: BackSide, fog: false }));
}

function buildMountains(): Mesh {
  const peaks = Array.from({ length: MOUNTAINS }, (_, index) => {
    const height = 35 + 65 * random(index);
    const peak = new ConeGeometry(1.5 * height, height, 5).translate(430 + 120 * random(), height / 2 - 1, 0);
    return peak.rotateY((2 * Math.PI * index) / MOUNTAINS);
  });
  return new Mesh(mergeGeometries(peaks), paint('#7c86c4'));
}

/** All that no spline affects. */
export function createWorld(): Scene {
  const sun = new DirectionalLight('#ffe6c4', 2);
  sun.position.set(-2, 2, 1);
  const ground = new Mesh(new CircleGeometry(WORLD_RADIUS).rotateX(-Math.PI / 2), paint('#7fb866'));
  ground.position.y = -0.1;
  const world = new Scene().add(
    sun,
    new HemisphereLight('#dfe8ff', '#c9b39a', 1.7),
    ground,
    buildSky(),
    buildMountains(),
  );
  world.fog = new Fog(HAZE, 180, 800);
  return world;
}

/** The same wood each time, less the trees that would stand in the way. */
export function buildTrees(paths: Spline[]): InstancedMesh {
  const tiers = [0, 1].map((tier) =>
    new ConeGeometry(2.6 - 0.8 * tier, 5, 6, 1, true).translate(0, 2.4 + 2.6 * tier, 0),
  );
  const trees = new InstancedMesh(mergeGeometries(tiers), paint('white'), TREE_SPOTS);
  const tree = new Object3D();
  trees.count = 0;
  random(1);
  for (let spot = 0; spot < TREE_SPOTS; spot++) {
    tree.position.setFromCylindricalCoords(250 * random() ** 0.6, 2 * Math.PI * random(), 0);
    tree.scale.setScalar(0.8 + random());
    const color = new Color(random() < 0.2 ? '#f0a04b' : '#2f8f68').offsetHSL(0.04 * random(), 0, 0.06 * random());
    if (clearance(tree.position, paths) < 12) continue;
    tree.updateMatrix();
    trees.setMatrixAt(trees.count, tree.matrix);
    trees.setColorAt(trees.count++, color);
  }
  return trees;
}
