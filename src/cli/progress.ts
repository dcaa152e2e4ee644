import { widthOf } from './table.js';
import { showPath, showStatus } from './terminal.js';

/** Work that ends sooner than this shows no progress. */
const QUIET_MS = 300;
const REDRAW_MS = 100;
const BAR_WIDTH = 20;

/** A line of progress through some files, shown only in a terminal and only on long work. */
export class Progress {
  #path = '';
  #filesBegun = 0;
  #partOfFile = 0;
  #nextDraw = performance.now() + QUIET_MS;
  // Baking blocks timers, and waiting for Blender gives no callbacks, so both ask for a redraw.
  readonly #timer = setInterval(() => this.#draw(), REDRAW_MS).unref();

  constructor(private readonly files: number) {}

  begin(path: string): void {
    this.#path = path;
    this.#filesBegun++;
    this.onProgress(0, 1);
  }

  /** To pass to the baker. */
  readonly onProgress = (done: number, total: number): void => {
    this.#partOfFile = done / Math.max(total, 1);
    this.#draw();
  };

  end(): void {
    clearInterval(this.#timer);
    showStatus();
  }

  #draw(): void {
    if (!process.stderr.isTTY || process.env.TERM === 'dumb' || performance.now() < this.#nextDraw) return;
    this.#nextDraw = performance.now() + REDRAW_MS;
    const fraction = Math.max(this.#filesBegun - 1 + this.#partOfFile, 0) / this.files;
    const bar = '#'.repeat(Math.floor(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
    const files = this.files > 1 ? ` ${this.#filesBegun}/${this.files}` : '';
    const line = [...`[${bar}] ${Math.floor(fraction * 100)}%${files} ${showPath(this.#path)}`];
    // A line that wrapped could not be wiped.
    while (widthOf(line.join('')) >= (process.stderr.columns || 80)) line.pop();
    showStatus(line.join(''));
  }
}
