/** The things that a game gives a lookup to write into. */

/** Anything with coordinates, such as a three.js, Babylon, Phaser or Pixi vector. */
export interface Vector {
  x: number;
  y: number;
  z?: number;
}

export interface Quaternion {
  x: number;
  y: number;
  z: number;
  w: number;
}

/** An array or typed array to write into. */
export interface NumberArray {
  [index: number]: number;
}

/** @internal Any object takes numbers as keys, so writing them to a vector would do nothing that shows. */
export function checkArray(out: NumberArray): void {
  const isArray = typeof (out as ArrayLike<number>).length === 'number';
  if (!isArray && ('x' in out || 'r' in out)) throw new TypeError('Expected an array, not a vector or a colour.');
}
