/** What the preview server tells its page. Paths are relative to the project, with forward slashes. */
import type { Warning } from '../errors.js';

/** A good bake. Its bytes are at `baked/<id>.arcb`, and its `Report`, less the warnings, at `baked/<id>.json`. */
export interface BakeSummary {
  /** A hash of the bytes. */
  id: string;
  names: string[];
  warnings: Warning[];
}

export interface FileState {
  path: string;
  /** The last good bake, which outlasts a broken save. */
  bake?: BakeSummary;
  /** Why the last save did not bake. */
  error?: Warning;
}

/** Present unless editing is turned off. */
export interface EditOffer {
  /** Goes in `TOKEN_HEADER` to read or save a source. It lasts as long as the server. */
  token: string;
  /** Where a new file may go. Each ends in a slash, or is empty for the project's own folder. */
  folders: string[];
}

/**
 * `GET source?path=…` gives a file's bytes, with their version as the `ETag`. `PUT` replaces them, given that version
 * in `If-Match`, or with none makes a new file. It answers with the `FileState` and the new version. A refusal of
 * either is a sentence, but for bytes that do not bake, where it is a `Warning`.
 */
export const TOKEN_HEADER = 'x-arcbake-token';

/** The refusals that the page tells apart. */
export const STATUS = { missing: 404, changed: 412, unbakeable: 422 };

export const isEditablePath = (path: string): boolean => path.toLowerCase().endsWith('.spline.json');

/** One server-sent event. Every connection starts with `all`. */
export type Message =
  | { kind: 'all'; project: string; files: FileState[]; editing?: EditOffer }
  | { kind: 'changed'; file: FileState }
  | { kind: 'removed'; path: string };
