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

/** One part of a cross-section, as [sideways, up] from the spline. Its colours take turns along the way. */
export interface Stripe {
  from: [number, number];
  to: [number, number];
  colours: string[];
}

const BANDS = 4;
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

/** A column for each stripe, and a row for each band. */
function paintStripes(stripes: Stripe[]): Texture {
  const toBytes = (colour: string): number[] => [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
  const rows = Array.from({ length: BANDS }, (_, band) => stripes.map(({ colours }) => colours[band % colours.length]));
  const pixels = Uint8Array.from(rows.flat().flatMap((colour) => [...toBytes(colour), 255]));
  const texture = new DataTexture(pixels, stripes.length, BANDS);
  return Object.assign(texture, { wrapT: RepeatWrapping, colorSpace: SRGBColorSpace, needsUpdate: true });
}

/** Sweeps all the stripes as one cross-section, so that they share their rings and leave no cracks. */
export function sweepStripes(spline: Spline, stripes: Stripe[]): Mesh {
  const profile = stripes.flatMap(({ from, to }) => [from, to]);
  const { positions, normals, uvs, indices } = sweep(spline, profile);
  // A whole number of repeats hides the seam of a loop.
  const period = spline.length / Math.ceil(spline.length / (BANDS * BAND_LENGTH));
  for (let vertex = 0; 2 * vertex < uvs.length; vertex++) {
    uvs[2 * vertex] = (Math.floor((vertex % profile.length) / 2) + 0.5) / stripes.length;
    // v is the distance along the spline, so bands are even however far apart the rings are.
    uvs[2 * vertex + 1] /= period;
  }
  const geometry = new BufferGeometry()
    .setAttribute('position', new BufferAttribute(positions, 3))
    .setAttribute('normal', new BufferAttribute(normals, 3))
    .setAttribute('uv', new BufferAttribute(uvs, 2))
    .setIndex(new BufferAttribute(indices, 1));
  return new Mesh(geometry, new MeshLambertMaterial({ map: paintStripes(stripes) }));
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
