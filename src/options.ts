import type { Warning } from './errors.js';
import { quote, suggest } from './sources/messages.js';

/** A warning for each key of `options` that is not among `names`, since JavaScript lets a misspelt one pass. */
export function unknownOptions(options: object, names: readonly string[]): Warning[] {
  return Object.keys(options)
    .filter((key) => !names.includes(key))
    .map((key) => ({
      reason: `The option ${quote(key)} is unknown, and ignored. ${suggest(key, names)}`,
      location: {},
    }));
}
