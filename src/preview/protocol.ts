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

/** One server-sent event. Every connection starts with `all`. */
export type Message =
  | { kind: 'all'; project: string; files: FileState[] }
  | { kind: 'changed'; file: FileState }
  | { kind: 'removed'; path: string };
