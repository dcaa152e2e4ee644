/** Small helpers for building meshes along splines. */
import { rotationAt, type Spline } from 'arcbake/runtime';
import {
  BoxGeometry,
  BufferGeometry,
  Color,
  type ColorRepresentation,
  DoubleSide,
  Float32BufferAttribute,
  InstancedMesh,
  type Material,
  Mesh,
  MeshLambertMaterial,
  Object3D,
  Vector3,
  type Vector3Tuple,
} from 'three';

/** One band of a cross-section, as [left, up] from the spline. Its colours repeat along the way. */
export interface Stripe {
  from: [number, number];
  to: [number, number];
  colors: string[];
}

const STEP_LENGTH = 2;

export const paint = (color: ColorRepresentation): Material => new MeshLambertMaterial({ color, flatShading: true });

export function box(material: Material, size: Vector3Tuple, centre: Vector3Tuple): Mesh {
  return new Mesh(new BoxGeometry(...size).translate(...centre), material);
}

/** Stands an object on a spline, facing along it and banked by its `roll`. The object's +X is then to its left. */
export function place<Placed extends Object3D>(object: Placed, spline: Spline, distance: number): Placed {
  spline.pointAt(distance, object.position);
  rotationAt(spline, distance, object.quaternion);
  return object;
}

/** Sweeps a cross-section along a spline. The steps are equal in distance, so dashes and kerbs come out even. */
export function sweep(spline: Spline, stripes: Stripe[]): Mesh {
  const steps = Math.ceil(spline.length / STEP_LENGTH);
  const frameAt = (step: number): Object3D => place(new Object3D(), spline, (spline.length * step) / steps);
  const positions: number[] = [];
  const tints: number[] = [];
  for (let step = 0; step < steps; step++) {
    const frames = [frameAt(step), frameAt(step + 1)];
    for (const { from, to, colors } of stripes) {
      const color = new Color(colors[step % colors.length]);
      const corners = frames.flatMap((frame) => [from, to].map(([x, y]) => frame.localToWorld(new Vector3(x, y, 0))));
      for (const corner of [0, 2, 1, 1, 2, 3]) {
        positions.push(...corners[corner]);
        tints.push(...color);
      }
    }
  }
  const geometry = new BufferGeometry()
    .setAttribute('position', new Float32BufferAttribute(positions, 3))
    .setAttribute('color', new Float32BufferAttribute(tints, 3));
  geometry.computeVertexNormals();
  return new Mesh(geometry, new MeshLambertMaterial({ vertexColors: true, side: DoubleSide }));
}

/** Takes an object out of the scene, and frees what it holds on the GPU. */
export function dispose(object: Object3D): void {
  object.removeFromParent().traverse((part) => {
    if (part instanceof InstancedMesh) part.dispose();
    if (!(part instanceof Mesh)) return;
    part.geometry.dispose();
    part.material.dispose();
  });
}
