/** A picture under the curve, to trace a level over. The browser remembers one for each file. */
import type { Library } from '../model/library.js';
import type { Vec3 } from '../model/positions.js';
import { type Background, type Preferences, savePreferences } from '../preferences.js';
import type { Stage } from '../stage/stage.js';
import type { Surface } from '../surface.js';
import { loadPicture, type Picture } from './picture.js';

/** Enlarged this much, a picture is shown as squares, as pixel art wants. */
const BLOCKY_SCALE = 3;

export class Backdrop {
  /** The pictures in the watched folders. */
  choices: string[] = [];
  /** The picture that was last asked for, and what has come of that. */
  private wanted?: { path: string; picture?: Picture; isBroken?: boolean };

  constructor(
    private readonly library: Library,
    private readonly stage: Stage,
    private readonly preferences: Preferences,
    private readonly onChange: () => void,
  ) {}

  get background(): Background | undefined {
    return this.preferences.backgrounds[this.key];
  }

  set background(background: Background | undefined) {
    this.preferences.backgrounds[this.key] = background;
    savePreferences(this.preferences);
    this.onChange();
  }

  get isBroken(): boolean {
    return !this.loadedPicture() && !!this.wanted?.isBroken;
  }

  /** Lists the pictures again, and loads the chosen one again. */
  async refresh(): Promise<void> {
    void this.load();
    // While the server is away, the old list will do.
    this.choices = await fetch('pictures')
      .then((response) => response.json())
      .catch(() => this.choices);
    this.onChange();
  }

  /** The picture's corners in the world: top left, top right, bottom left and bottom right. */
  corners(): Vec3[] {
    const { background } = this;
    const picture = this.loadedPicture();
    const { setting } = this.stage;
    if (!background || !picture || !setting) return [];
    const { x, y, scale } = background;
    const rows = [y, y + scale * picture.height];
    // With y up the picture stays upright, and (x, y) is its bottom left corner.
    if (this.preferences.yUp && !setting.isSpatial) rows.reverse();
    return rows.flatMap((row) =>
      [x, x + scale * picture.width].map((column): Vec3 => (setting.isSpatial ? [column, 0, row] : [column, row, 0])),
    );
  }

  /** Says whether there is a picture. */
  draw({ context }: Surface): boolean {
    const [origin, across, down] = this.corners().map((corner) => this.stage.camera.project(corner));
    const picture = this.loadedPicture();
    if (!origin || !picture || !this.background) return false;
    context.save();
    context.globalAlpha = this.background.opacity;
    context.imageSmoothingEnabled = this.background.scale * this.stage.camera.scale < BLOCKY_SCALE;
    const [x, y] = origin;
    const { image, width, height } = picture;
    context.transform(
      (across[0] - x) / width,
      (across[1] - y) / width,
      (down[0] - x) / height,
      (down[1] - y) / height,
      x,
      y,
    );
    context.drawImage(image, 0, 0, width, height);
    context.restore();
    return true;
  }

  private get key(): string {
    return `${this.library.project}/${this.library.selection?.path}`;
  }

  /** Starts to load the chosen picture, if that is new. */
  private loadedPicture(): Picture | undefined {
    const path = this.background?.picture;
    if (path !== this.wanted?.path) {
      this.wanted = path === undefined ? undefined : { path };
      void this.load();
    }
    return this.wanted?.picture;
  }

  /** What is on show stays until the new picture is in, and stays for good if that cannot be read. */
  private async load(): Promise<void> {
    const { wanted } = this;
    if (!wanted) return;
    try {
      wanted.picture = await loadPicture(wanted.path);
    } catch {
      wanted.isBroken = true;
    }
    this.onChange();
  }
}
