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
 * Names an unnamed spline `spline-3` by its place in the file, and repeats of `road` `road-2`, `road-3` and so on.
 * A name that the designer gave is never taken by one that is made up.
 */
export function nameUniquely(splines: readonly SplineDescription[]): SplineDescription[] {
  const given = splines.map(({ name }) => composed(name));
  const taken = new Set(given);
  /** For each name met so far, the next number to try. */
  const nextNumbers = new Map<string, number>();
  return splines.map((spline, index) => {
    const stem = given[index] || `spline-${index + 1}`;
    let number = nextNumbers.get(stem) ?? 2;
    let name = stem;
    if (!spline.name || nextNumbers.has(stem)) {
      while (taken.has(name)) name = `${stem}-${number++}`;
      taken.add(name);
    }
    if (spline.name) nextNumbers.set(stem, number);
    return name === spline.name ? spline : { ...spline, name };
  });
}
