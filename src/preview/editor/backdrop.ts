/** A picture under the curve, to trace a level over. The browser remembers one for each file. */
import type { Library } from '../model/library.js';
import type { Vec3 } from '../model/positions.js';
import { type Background, type Preferences, savePreferences } from '../preferences.js';
import type { Stage } from '../stage/stage.js';
import type { Surface } from '../surface.js';

/** Enlarged this much, a picture is shown as squares, as pixel art wants. */
const BLOCKY_SCALE = 3;

export class Backdrop {
  /** The pictures in the watched folders. */
  choices: string[] = [];
  private readonly image = new Image();

  constructor(
    private readonly library: Library,
    private readonly stage: Stage,
    private readonly preferences: Preferences,
    private readonly onChange: () => void,
  ) {
    this.image.onload = this.image.onerror = onChange;
  }

  get background(): Background | undefined {
    return this.preferences.backgrounds[this.key];
  }

  set background(background: Background | undefined) {
    this.preferences.backgrounds[this.key] = background;
    savePreferences(this.preferences);
    this.onChange();
  }

  get isBroken(): boolean {
    return !!this.background && !this.loadedImage() && this.image.complete;
  }

  async findChoices(): Promise<void> {
    // While the server is away, the old list will do.
    this.choices = await fetch('pictures')
      .then((response) => response.json())
      .catch(() => this.choices);
    this.onChange();
  }

  /** The picture's corners in the world: top left, top right, bottom left and bottom right. */
  corners(): Vec3[] {
    const { background } = this;
    const image = this.loadedImage();
    const { setting } = this.stage;
    if (!background || !image || !setting) return [];
    const { x, y, scale } = background;
    const rows = [y, y + scale * image.naturalHeight];
    // With y up the picture stays upright, and (x, y) is its bottom left corner.
    if (this.preferences.yUp && !setting.isSpatial) rows.reverse();
    return rows.flatMap((row) =>
      [x, x + scale * image.naturalWidth].map(
        (column): Vec3 => (setting.isSpatial ? [column, setting.box.min[1], row] : [column, row, 0]),
      ),
    );
  }

  /** Says whether there is a picture. */
  draw({ context }: Surface): boolean {
    const [origin, across, down] = this.corners().map((corner) => this.stage.camera.project(corner));
    if (!origin || !this.background) return false;
    context.save();
    context.globalAlpha = this.background.opacity;
    context.imageSmoothingEnabled = this.background.scale * this.stage.camera.scale < BLOCKY_SCALE;
    const [x, y] = origin;
    const { naturalWidth: width, naturalHeight: height } = this.image;
    context.transform(
      (across[0] - x) / width,
      (across[1] - y) / width,
      (down[0] - x) / height,
      (down[1] - y) / height,
      x,
      y,
    );
    context.drawImage(this.image, 0, 0, width, height);
    context.restore();
    return true;
  }

  private get key(): string {
    return `${this.library.project}/${this.library.selection?.path}`;
  }

  /** Starts to load the chosen picture, if that is new. */
  private loadedImage(): HTMLImageElement | undefined {
    const { image, background } = this;
    if (!background) return undefined;
    const address = `picture?${new URLSearchParams({ path: background.picture })}`;
    if (image.getAttribute('src') !== address) image.src = address;
    return image.complete && image.naturalWidth > 0 ? image : undefined;
  }
}
