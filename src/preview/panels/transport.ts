/** Play, pause and scrub, with a readout of where the constant-speed dot is. */
import { channelAt, channelNames, type Spline } from '../../../runtime/index.js';
import { find, setText } from '../dom.js';
import { hasProfile, lapSeconds } from '../model/runners.js';
import { clamp, formatFixed } from '../numbers.js';

const RATES = [0.1, 0.25, 0.5, 1, 2, 4, 10, 100];
/** A longer gap between frames means that the tab was hidden or busy, and is not played through. */
const LONGEST_FRAME_SECONDS = 0.25;
/** Numbers that change with every frame cannot be read. */
const READOUT_MS = 100;
const MOST_CHANNELS = 6;

function describePlace(spline: Spline, distance: number): string {
  const step = Math.min(spline.length / 1000, 1);
  const list = (values: number[], by: number): string => values.map((value) => formatFixed(value, by)).join(', ');
  const channels = channelNames(spline)
    .slice(0, MOST_CHANNELS)
    .map((name) => `${name} ${list(channelAt(spline, name, distance, []), 0.01)}`);
  return [
    `distance ${formatFixed(distance, step)}`,
    `t ${formatFixed(spline.parameterAt(distance), 0.001)}`,
    `(${list(spline.pointsAt([distance], []), step)})`,
    ...channels,
  ].join(' · ');
}

export class Transport {
  /** The share of the lap that has gone. As a share, it keeps its meaning when a save changes the length. */
  phase = 0;
  isPlaying = !matchMedia('(prefers-reduced-motion: reduce)').matches;
  private readonly play = find('#play');
  private readonly scrub = find<HTMLInputElement>('#scrub');
  private readonly rate = find<HTMLSelectElement>('#rate');
  private lastFrame?: number;
  private lastReadout = -Infinity;

  constructor(private readonly onChange: () => void) {
    this.rate.append(...RATES.map((rate) => new Option(`${rate}×`, String(rate), rate === 1, rate === 1)));
    this.play.addEventListener('click', () => this.toggle());
    this.scrub.addEventListener('input', () => this.seek(this.scrub.valueAsNumber));
  }

  toggle(): void {
    this.isPlaying = !this.isPlaying;
    this.lastFrame = undefined;
    this.onChange();
  }

  /** Pauses, so that the place can be looked at. */
  seek(phase: number): void {
    this.phase = clamp(phase, 0, 1);
    this.isPlaying = false;
    this.onChange();
  }

  stepRate(direction: 1 | -1): void {
    this.rate.selectedIndex = clamp(this.rate.selectedIndex + direction, 0, RATES.length - 1);
  }

  /** Moves on to the frame at `now`, in milliseconds. */
  advance(spline: Spline, now: number): void {
    const lap = lapSeconds(spline);
    const seconds = Math.min((now - (this.lastFrame ?? now)) / 1000, LONGEST_FRAME_SECONDS);
    this.lastFrame = now;
    if (this.isPlaying) this.phase = (this.phase + (seconds * Number(this.rate.value)) / lap) % 1;
    this.scrub.valueAsNumber = this.phase;

    if (this.isPlaying && now - this.lastReadout < READOUT_MS) return;
    this.lastReadout = now;
    this.play.ariaLabel = this.isPlaying ? 'Pause' : 'Play';
    find('.key.profile').hidden = !hasProfile(spline);
    setText(find('#clock'), `${formatFixed(this.phase * lap, 0.1)} / ${formatFixed(lap, 0.1)} s`);
    setText(find('#readout'), describePlace(spline, this.phase * spline.length));
  }
}
