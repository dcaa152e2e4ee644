/** The names of sources and of their splines. */
import type { SplineDescription } from '../description.js';

/** `track` for both `levels/track.spline.json` and `levels/track.svg`. */
export function sourceBaseName(path: string): string {
  const name = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  return name.replace(/(?<=.)(\.spline\.json|\.[^.]*)$/is, '');
}

/** Some systems save an accented letter as two characters. A game's code, typed on a keyboard, has one. */
export const composed = (name: string): string => name.normalize('NFC');

/**
 * Turns an empty name into `spline-3` by its place in the list, and repeats of `road` into `road-2`, `road-3` and so on.
 * A name that the designer gave is never taken by one that is made up.
 */
export function uniqueNames(names: readonly string[]): string[] {
  const given = names.map(composed);
  const taken = new Set(given);
  /** For each name met so far, the next number to try. */
  const nextNumbers = new Map<string, number>();
  return given.map((own, index) => {
    const stem = own || `spline-${index + 1}`;
    let number = nextNumbers.get(stem) ?? 2;
    let name = stem;
    if (!own || nextNumbers.has(stem)) {
      while (taken.has(name)) name = `${stem}-${number++}`;
      taken.add(name);
    }
    if (own) nextNumbers.set(stem, number);
    return name;
  });
}

export function nameUniquely(splines: readonly SplineDescription[]): SplineDescription[] {
  const names = uniqueNames(splines.map(({ name }) => name));
  return splines.map((spline, index) => (names[index] === spline.name ? spline : { ...spline, name: names[index] }));
}
