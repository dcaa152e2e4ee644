/** Small helpers for building meshes along splines. */
import { offsetPointAt, rotationAt, type Spline, sweep } from 'arcbake/runtime';
import {
  BoxGeometry,
  BufferAttribute,
  BufferGeometry,
  type ColorRepresentation,
  DataTexture,
  InstancedMesh,
  type Material,
  Mesh,
  MeshLambertMaterial,
  type Object3D,
  RepeatWrapping,
  SRGBColorSpace,
  type Texture,
  type Vector3Tuple,
} from 'three';

const BAND_LENGTH = 2;

export const paint = (color: ColorRepresentation): Material => new MeshLambertMaterial({ color, flatShading: true });

export function box(material: Material, size: Vector3Tuple, centre: Vector3Tuple): Mesh {
  return new Mesh(new BoxGeometry(...size).translate(...centre), material);
}

/** Stands an object on a spline, or to its right, facing along it and banked by its `roll`. */
export function place<Placed extends Object3D>(object: Placed, spline: Spline, distance: number, offset = 0): Placed {
  offsetPointAt(spline, distance, offset, object.position);
  rotationAt(spline, distance, object.quaternion);
  return object;
}

/** A texture of bands, which repeats every `period` units along a swept mesh. */
function bands(colours: string[], period: number): Texture {
  const pixels = colours.flatMap((colour) => [
    ...[1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16)),
    255,
  ]);
  const texture = new DataTexture(Uint8Array.from(pixels), 1, colours.length);
  // A swept mesh's v is the distance along its spline, so bands are even however far apart its rings are.
  texture.repeat.y = 1 / period;
  return Object.assign(texture, { wrapT: RepeatWrapping, colorSpace: SRGBColorSpace, needsUpdate: true });
}

/** Sweeps `[sideways, up]` points along a spline. The colours take turns along it, in about `BAND_LENGTH` units each. */
export function strip(spline: Spline, profile: number[][], ...colours: string[]): Mesh {
  const { positions, normals, uvs, indices } = sweep(spline, profile);
  const geometry = new BufferGeometry()
    .setAttribute('position', new BufferAttribute(positions, 3))
    .setAttribute('normal', new BufferAttribute(normals, 3))
    .setAttribute('uv', new BufferAttribute(uvs, 2))
    .setIndex(new BufferAttribute(indices, 1));
  // A whole number of repeats hides the seam of a loop.
  const period = spline.length / Math.ceil(spline.length / (BAND_LENGTH * colours.length));
  return new Mesh(geometry, new MeshLambertMaterial({ map: bands(colours, period) }));
}

/** Takes an object out of the scene, and frees what it holds on the GPU. */
export function dispose(object: Object3D): void {
  object.removeFromParent().traverse((part) => {
    if (part instanceof InstancedMesh) part.dispose();
    if (!(part instanceof Mesh)) return;
    part.geometry.dispose();
    part.material.map?.dispose();
    part.material.dispose();
  });
}
