/** Pieces of messages that all readers share. */
import { MAX_DEPTH, MAX_FILE_BYTES, MAX_SEGMENTS } from '../limits.js';
import { printable } from '../printable.js';

const LONGEST_QUOTE = 80;
const LONGEST_LIST = 20;

export const TOO_DEEP = `This is nested more than ${MAX_DEPTH} deep, which is the limit.`;
export const tooLarge = (what: string): string =>
  `${what} is larger than ${MAX_FILE_BYTES / 2 ** 20} MB, which is the limit.`;
export const TOO_MANY_SEGMENTS = `This source has more than ${MAX_SEGMENTS.toLocaleString('en')} segments, which is the limit.`;

/** A user's text in quotes, short and safe to print. */
export function quote(text: string): string {
  return `"${printable(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text)}"`;
}

export function quoteAll(names: readonly string[]): string {
  const more = names.length > LONGEST_LIST ? ` and ${names.length - LONGEST_LIST} more` : '';
  return names.slice(0, LONGEST_LIST).map(quote).join(', ') + more;
}

/** What is left of a word without its case, accents and separators: `Catmull_Rom` is `catmullrom`. */
export function fold(word: string): string {
  return word
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\s_\p{Pd}\p{Mn}]/gu, '');
}

/** The name that `word` is most likely a slip for, if any is near enough. */
export function closest(word: string, names: readonly string[]): string | undefined {
  if (word.length > LONGEST_QUOTE) return undefined;
  const typed = fold(word);
  let best: string | undefined;
  let fewestEdits = Math.max(1, Math.round(typed.length / 3)) + 1;
  for (const name of names) {
    const folded = fold(name);
    if (Math.abs(folded.length - typed.length) >= fewestEdits) continue;
    const edits = editDistance(typed, folded);
    // One edit turns any letter into any other.
    if (edits < fewestEdits && edits < Math.max(typed.length, folded.length)) [best, fewestEdits] = [name, edits];
  }
  return best ?? (typed.length >= 3 ? names.find((name) => fold(name).startsWith(typed)) : undefined);
}

/** A suggestion if one of `names` is near `word`, and otherwise the choices. */
export function suggest(word: string, names: readonly string[]): string {
  const near = closest(word, names);
  return near === undefined ? `The choices are ${quoteAll(names)}.` : `Did you mean ${quote(near)}?`;
}

/** Counts insertions, deletions, replacements and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}
