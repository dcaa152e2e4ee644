/** Vectors in space, for code that may allocate: meshes, the baker and the readers alike. */
export interface Vec3 {
  x: number;
  y: number;
  z: number;
}

/** Axes that the list lacks are zero, and any after the third are left out. */
export const toVec3 = ([x, y = 0, z = 0]: readonly number[]): Vec3 => ({ x, y, z });

export const dot = (a: Vec3, b: Vec3): number => a.x * b.x + a.y * b.y + a.z * b.z;

export const norm = (a: Vec3): number => Math.sqrt(dot(a, a));

export const cross = (a: Vec3, b: Vec3): Vec3 => ({
  x: a.y * b.z - a.z * b.y,
  y: a.z * b.x - a.x * b.z,
  z: a.x * b.y - a.y * b.x,
});

/** `a × p + b × q`. */
export const combine = (a: Vec3, p: number, b: Vec3, q: number): Vec3 => ({
  x: a.x * p + b.x * q,
  y: a.y * p + b.y * q,
  z: a.z * p + b.z * q,
});

export const distanceBetween = (a: Vec3, b: Vec3): number => norm(combine(a, 1, b, -1));

export const unit = (a: Vec3): Vec3 => combine(a, 1 / norm(a), a, 0);

/** The unit vector nearest `axis` that is square to a unit `tangent`. */
export const squareTo = (axis: Vec3, tangent: Vec3): Vec3 => unit(cross(cross(tangent, axis), tangent));

/** The angle about `tangent` from `axis` to `up`, as seen along the tangent. */
export const angleAbout = (tangent: Vec3, axis: Vec3, up: Vec3): number =>
  Math.atan2(dot(up, cross(tangent, axis)), dot(up, axis) - dot(up, tangent) * dot(axis, tangent));

/** The inverse of `angleAbout`. */
export function turnAbout(tangent: Vec3, axis: Vec3, angle: number): Vec3 {
  const square = squareTo(axis, tangent);
  return combine(square, Math.cos(angle), cross(tangent, square), Math.sin(angle));
}

/** Carries `up` by the smallest rotation from one tangent to another. A full reversal turns about `up` itself. */
export function carry(up: Vec3, from: Vec3, to: Vec3): Vec3 {
  const halfway = combine(from, 1, to, 1);
  const size = dot(halfway, halfway);
  return size < 1e-12 ? squareTo(up, to) : combine(up, 1, halfway, (-2 * dot(up, to)) / size);
}

/** The up vector that a spline starts with: nearest +Y, or +X if it sets off vertically. */
export function initialUp(tangent: Vec3): Vec3 {
  const vertical = Math.abs(tangent.x) + Math.abs(tangent.z) < 1e-9;
  return squareTo(vertical ? { x: 1, y: 0, z: 0 } : { x: 0, y: 1, z: 0 }, tangent);
}
