/** One piece of the ceiling: the most energy allowed between two distances. It may have no length. */
export interface Parabola {
  from: number;
  to: number;
  start: number;
  end: number;
  /** At a share x of the way, the energy is `bulge × x × (1 − x)` above the line from `start` to `end`. */
  bulge: number;
}

export const level = (from: number, to: number, energy: number): Parabola => ({
  from,
  to,
  start: energy,
  end: energy,
  bulge: 0,
});

export function heightAt({ from, to, start, end, bulge }: Parabola, distance: number): number {
  if (distance >= to) return end;
  const x = (distance - from) / (to - from);
  return start + x * (end - start + bulge * (1 - x));
}

/** The distances, ends aside, at which it meets a line that is at `energy` at its start. They are in order. */
export function crossings({ from, to, start, end, bulge }: Parabola, energy: number, slope: number): number[] {
  // The roots of constant + linear × x − bulge × x², in the form that subtracts no like numbers.
  const constant = start - energy;
  const linear = end - start + bulge - slope * (to - from);
  const half = -(linear + (linear < 0 ? -1 : 1) * Math.sqrt(linear * linear + 4 * bulge * constant)) / 2;
  return [constant / half, -half / bulge]
    .filter((x) => x > 0 && x < 1)
    .map((x) => Math.min(from + x * (to - from), to))
    .sort((a, b) => a - b);
}

/** Where it has a slope. That may be outside it, or NaN. */
export function placeOfSlope({ from, to, start, end, bulge }: Parabola, slope: number): number {
  return from + ((to - from) * (end - start + bulge - slope * (to - from))) / (2 * bulge);
}

/** Cuts it at those of the distances that are inside it. */
export function cutAt(whole: Parabola, distances: readonly number[]): Parabola[] {
  const inside = distances.filter((distance) => distance > whole.from && distance < whole.to);
  if (inside.length === 0) return [whole];
  const ends = [whole.from, ...inside.sort((a, b) => a - b), whole.to];
  return ends.slice(1).map((to, i) => {
    const from = ends[i];
    const share = (to - from) / (whole.to - whole.from);
    return { from, to, start: heightAt(whole, from), end: heightAt(whole, to), bulge: whole.bulge * share * share };
  });
}

/** The lower of it and a constant energy. */
export function capAt(whole: Parabola, energy: number): Parabola[] {
  return cutAt(whole, crossings(whole, energy, 0)).map((part) =>
    (part.start + part.end) / 2 + part.bulge / 4 < energy ? part : level(part.from, part.to, energy),
  );
}
