import type { SourceLocation, Warning } from './errors.js';

/** More than anyone reads. */
const MAX_WARNINGS = 100;

/** Keeps the first warnings, and only counts the rest. */
export class WarningList {
  private readonly kept: Warning[] = [];
  private count = 0;

  /** Finding a location costs a search of the file, so `locate` is called only for a warning that is kept. */
  add(reason: string, locate: () => SourceLocation): void {
    if (++this.count <= MAX_WARNINGS) this.kept.push({ reason, location: locate() });
  }

  toArray(): Warning[] {
    const more = this.count - this.kept.length;
    if (more === 0) return this.kept;
    const location = { file: this.kept[this.kept.length - 1].location.file };
    return [...this.kept, { reason: `${more} more ${more === 1 ? 'warning is' : 'warnings are'} left out.`, location }];
  }
}
