/** Prints errors and warnings, and sums up those that many files have for one cause, such as a missing Blender. */
import { describeProblem, type Warning } from '../errors.js';
import { count } from './format.js';
import { plainProblem, printProblem, type Severity } from './terminal.js';

/** The files of one cause whose problems are printed in full, and then the number whose places are listed. */
const FILES_IN_FULL = 3;
const PLACES_LISTED = 10;

interface Repeats {
  severity: Severity;
  cause: string;
  /** The sources whose problems were printed in full, and the places that those named. */
  printedSources: Set<string>;
  printedPlaces: Set<string>;
  /** For each of the other sources, where its problem is. */
  heldBack: Map<string, string>;
}

export class ProblemLog {
  readonly #byCause = new Map<string, Repeats>();

  /**
   * @param source The file that was being baked. The problem itself may lie in one that it imports.
   * @param cause What problems must have in common to be summed up, if their reasons differ by a file's name.
   */
  add(severity: Severity, source: string, problem: Warning, cause = problem.reason): void {
    const key = `${severity} ${cause}`;
    const repeats: Repeats = this.#byCause.get(key) ?? {
      severity,
      cause,
      printedSources: new Set(),
      printedPlaces: new Set(),
      heldBack: new Map(),
    };
    this.#byCause.set(key, repeats);
    const { printedSources, printedPlaces, heldBack } = repeats;
    const place = placeOf(problem);

    if (printedPlaces.has(place)) {
      if (!printedSources.has(source)) heldBack.set(source, placeOf({ reason: '', location: { file: source } }));
    } else if (printedSources.size < FILES_IN_FULL || printedSources.has(source)) {
      printedSources.add(source);
      printedPlaces.add(place);
      printProblem(severity, problem);
    } else if (!heldBack.has(source)) heldBack.set(source, place);
  }

  /** Prints a summary of what was held back, and starts afresh. */
  flush(): void {
    for (const { severity, cause, heldBack } of this.#byCause.values()) {
      if (heldBack.size === 0) continue;
      const places = [...heldBack.values()].slice(0, PLACES_LISTED);
      const rest = heldBack.size - places.length;
      const excerpt = [...places, ...(rest > 0 ? [`and ${rest} more`] : [])].map((line) => `  ${line}`).join('\n');
      const reason = `The same in ${count(heldBack.size, 'more source')}: ${cause}`;
      printProblem(severity, { reason, location: { excerpt } });
    }
    this.#byCause.clear();
  }
}

function placeOf(problem: Warning): string {
  return describeProblem({ reason: '', location: plainProblem(problem).location });
}
