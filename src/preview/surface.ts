/** A canvas that is drawn on in CSS pixels, sharp on any screen, in the style sheet's colours. */

export type Colour =
  'paper' | 'text' | 'faint' | 'line' | 'grid' | 'curve' | 'steady' | 'raw' | 'profile' | 'bad' | 'mark' | 'edit';

export class Surface {
  readonly context: CanvasRenderingContext2D;
  width = 0;
  height = 0;
  private readonly style: CSSStyleDeclaration;

  /** `onStale` hears when the size, the pixel density or the colour scheme calls for a new drawing. */
  constructor(
    readonly canvas: HTMLCanvasElement,
    onStale: () => void,
  ) {
    this.context = canvas.getContext('2d') as CanvasRenderingContext2D;
    this.style = getComputedStyle(canvas);
    new ResizeObserver(onStale).observe(canvas);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', onStale);
    const watchDensity = (): void => {
      matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', watchDensity, { once: true });
      onStale();
    };
    queueMicrotask(watchDensity);
  }

  clear(): void {
    const { canvas, context } = this;
    ({ width: this.width, height: this.height } = canvas.getBoundingClientRect());
    const width = Math.round(this.width * devicePixelRatio);
    const height = Math.round(this.height * devicePixelRatio);
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.clearRect(0, 0, this.width + 1, this.height + 1);
    context.font = `11px ${this.style.fontFamily}`;
    context.textBaseline = 'middle';
    context.lineJoin = context.lineCap = 'round';
  }

  /** Sets how what follows is drawn, and starts a path. */
  pen(colour: Colour, width = 1, opacity = 1): CanvasRenderingContext2D {
    const { context } = this;
    context.strokeStyle = context.fillStyle = this.style.getPropertyValue(`--${colour}`);
    context.lineWidth = width;
    context.globalAlpha = opacity;
    context.beginPath();
    return context;
  }

  line(x0: number, y0: number, x1: number, y1: number): void {
    this.context.moveTo(x0, y0);
    this.context.lineTo(x1, y1);
  }

  circle(x: number, y: number, radius: number): void {
    this.context.moveTo(x + radius, y);
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
  }

  /** Text with a rim of the background, so that it reads over lines. */
  label(text: string, x: number, y: number, colour: Colour, align: CanvasTextAlign = 'left'): void {
    this.context.textAlign = align;
    this.pen('paper', 4).strokeText(text, x, y);
    this.pen(colour).fillText(text, x, y);
  }
}
