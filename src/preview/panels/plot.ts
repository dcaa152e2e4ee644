/** One plot against distance, with a playhead. Pressing on it scrubs. */
import { element, find, moveTo, setText } from '../dom.js';
import type { RunnerKind } from '../model/runners.js';
import type { Sample } from '../model/series.js';
import { clamp, formatNumber } from '../numbers.js';
import { type Colour, Surface } from '../surface.js';

export interface Chart {
  caption: string;
  length: number;
  /** The values at the bottom and the top. */
  range: [number, number];
  /** Level lines. A limit is dashed. */
  rules: { value: number; label: string; isLimit?: boolean }[];
  lines: { colour: Colour; samples: Sample[] }[];
  /** Shares of the length to mark, for the spline's markers. */
  ticks: number[];
}

// In pixels.
const TOP = 6;
const BOTTOM = 18;
const RIGHT = 4;

export class Plot {
  private readonly surface: Surface;
  private readonly playhead = element('i', 'playhead');
  private readonly dots = new Map<RunnerKind, HTMLElement>();
  private chart?: Chart;
  private left = 0;
  private isStale = true;

  constructor(
    private readonly figure: HTMLElement,
    onStale: () => void,
    onSeek: (share: number) => void,
  ) {
    const canvas = find<HTMLCanvasElement>('canvas', figure);
    this.surface = new Surface(canvas, () => {
      this.isStale = true;
      onStale();
    });
    canvas.after(this.playhead);
    const seek = ({ offsetX }: PointerEvent): void => onSeek((offsetX - this.left) / (this.xOf(1) - this.left));
    canvas.addEventListener('pointerdown', (event) => {
      canvas.setPointerCapture(event.pointerId);
      seek(event);
    });
    canvas.addEventListener('pointermove', (event) => canvas.hasPointerCapture(event.pointerId) && seek(event));
  }

  show(chart: Chart): void {
    this.chart = chart;
    this.isStale = true;
    setText(find('figcaption span', this.figure), chart.caption);
  }

  render(share: number): void {
    if (this.isStale && this.chart) this.draw(this.chart);
    moveTo(this.playhead, this.xOf(share), 0);
  }

  /** With no sample, hides the dot. */
  placeDot(kind: RunnerKind, sample: Sample | undefined): void {
    const dot = this.dots.get(kind) ?? find('div', this.figure).appendChild(element('i', `runner ${kind}`));
    this.dots.set(kind, dot);
    dot.hidden = !sample;
    if (sample) moveTo(dot, this.xOf(sample.x), this.yOf(sample.y));
  }

  private xOf(share: number): number {
    return this.left + share * (this.surface.width - RIGHT - this.left);
  }

  private yOf(value: number): number {
    const [low, high] = this.chart?.range ?? [0, 1];
    return TOP + clamp((high - value) / (high - low), 0, 1) * (this.surface.height - TOP - BOTTOM);
  }

  private draw({ rules, lines, ticks, length }: Chart): void {
    const { surface } = this;
    const { context } = surface;
    this.isStale = false;
    surface.clear();
    this.left = 8 + Math.max(...rules.map(({ label }) => context.measureText(label).width));
    const bottom = surface.height - BOTTOM;

    surface.pen('line');
    for (const share of ticks) surface.line(this.xOf(share), TOP, this.xOf(share), bottom);
    context.stroke();
    for (const { value, label, isLimit } of rules) {
      const y = Math.round(this.yOf(value)) + 0.5;
      surface.label(label, this.left - 7, y, 'faint', 'right');
      surface.pen(isLimit ? 'bad' : 'line', 1, isLimit ? 0.6 : 1).setLineDash(isLimit ? [3, 4] : []);
      surface.line(this.xOf(0), y, this.xOf(1), y);
      context.stroke();
      context.setLineDash([]);
    }
    surface.label('0', this.xOf(0), bottom + 11, 'faint');
    surface.label(formatNumber(length), this.xOf(1), bottom + 11, 'faint', 'right');
    surface.label('distance', this.xOf(0.5), bottom + 11, 'faint', 'center');
    for (const { colour, samples } of lines) {
      surface.pen(colour, lines.length > 1 ? 1.5 : 1, 0.85);
      for (const { x, y } of samples) context.lineTo(this.xOf(x), this.yOf(y));
      context.stroke();
    }
  }
}
