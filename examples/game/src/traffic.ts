import { Crowd, type Spline } from 'arcbake/runtime';
import { Color, Group, InstancedBufferAttribute, InstancedMesh } from 'three';
import { buildCarParts } from './car.js';
import { LANE_WIDTH } from './road.js';

const COUNT = 15;
const COLOURS = ['#4cc9f0', '#ffd166', '#f4f1ea', '#9b7bf0', '#4ad6a0'];
/** From right to left. Cars in one lane share a speed, so they keep their distance. */
const LANE_SPEEDS = [11, 14, 17];

/** The other cars. One call moves them all, and another writes their matrices straight into the meshes. */
export class Traffic extends Group {
  readonly crowd = new Crowd();
  private readonly matrices = new InstancedBufferAttribute(new Float32Array(16 * COUNT), 16);

  constructor(circuit: Spline) {
    super();
    for (let index = 0; index < COUNT; index++) {
      this.crowd.add(circuit, {
        speed: LANE_SPEEDS[index % 3],
        distance: (circuit.length * (index + 0.5)) / COUNT,
        offset: (1 - (index % 3)) * LANE_WIDTH,
      });
    }
    for (const [name, { geometry, material }] of Object.entries(buildCarParts('white'))) {
      const mesh = new InstancedMesh(geometry, material, COUNT);
      mesh.instanceMatrix = this.matrices;
      // three.js would cull by where the cars were at first.
      mesh.frustumCulled = false;
      for (let index = 0; index < COUNT && name === 'body'; index++) {
        mesh.setColorAt(index, new Color(COLOURS[index % COLOURS.length]));
      }
      this.add(mesh);
    }
  }

  advance(seconds: number): void {
    this.crowd.advance(seconds);
    this.crowd.matrices(this.matrices.array);
    this.matrices.needsUpdate = true;
  }
}
