/** The three plots: each dot's speed, and the table's two errors against their tolerances. */
import { markersOf } from '../../../runtime/internal.js';
import { find } from '../dom.js';
import { hasProfile, lapSeconds, RUNNER_KINDS, type Runners } from '../model/runners.js';
import type { Series } from '../model/series.js';
import { type Study, studyErrors } from '../model/study.js';
import { formatBound, formatError, formatNumber, formatPercent, roundStep } from '../numbers.js';
import { type Chart, Plot } from './plot.js';

type Content = Omit<Chart, 'length' | 'ticks'>;

const MOST_TICKS = 50;
/** The raw parameter's speed is cut off at this multiple of the others, which it would otherwise flatten. */
const TALLEST_RAW = 4;

function speedChart({ spline, rawSpeed, profileSpeed }: Study): Content {
  const steady = spline.length / lapSeconds(spline);
  const wanted = Math.max(steady, profileSpeed.peak);
  const top = 1.1 * Math.max(wanted, Math.min(rawSpeed.peak, TALLEST_RAW * wanted)) || 1;
  const step = roundStep(top / 4);
  const levels = [0, 1, 2, 3, 4].map((i) => i * step).filter((value) => value <= top);
  return {
    caption: hasProfile(spline) ? `top ${formatNumber(profileSpeed.peak, 3)} a second` : 'units a second',
    range: [0, top],
    rules: levels.map((value) => ({ value, label: formatNumber(value) })),
    lines: [
      { colour: 'raw', samples: rawSpeed.samples() },
      { colour: 'steady', samples: [0, 1].map((x) => ({ x, y: steady })) },
      { colour: 'profile', samples: profileSpeed.samples() },
    ],
  };
}

function errorChart(errors: Series, bound: number, tolerance: number, format: (value: number) => string): Content {
  return {
    caption: `measured ${format(errors.peak)}, proved ${formatBound(bound, format)}`,
    range: [-1.1 * tolerance, 1.1 * tolerance],
    rules: [
      { value: tolerance, label: `+${format(tolerance)}`, isLimit: true },
      { value: 0, label: '0' },
      { value: -tolerance, label: `−${format(tolerance)}`, isLimit: true },
    ],
    lines: [{ colour: 'mark', samples: errors.samples() }],
  };
}

export class Plots {
  private readonly plots: Plot[];
  private readonly fold = find<HTMLDetailsElement>('#accuracy');
  private study?: Study;
  private hasErrors = false;

  constructor(onStale: () => void, onSeek: (share: number) => void) {
    this.plots = ['#speed', '#distance-error', '#speed-error'].map((id) => new Plot(find(id), onStale, onSeek));
  }

  render(study: Study, phase: number, runners: Runners): void {
    const { open } = this.fold;
    if (study !== this.study || (open && !this.hasErrors)) this.show(study, open);
    for (const plot of this.plots.slice(0, open ? undefined : 1)) plot.render(phase);
    const { length } = study.spline;
    for (const kind of RUNNER_KINDS) {
      const runner = length > 0 ? runners[kind] : undefined;
      this.plots[0].placeDot(kind, runner && { x: runner.distance / length, y: runner.speed });
    }
  }

  /** Measuring the errors takes a while, so it waits until they are unfolded. */
  private show(study: Study, withErrors: boolean): void {
    this.study = study;
    this.hasErrors = withErrors;
    const { length, tolerance, speedTolerance } = study.spline;
    const { distances } = markersOf(study.spline);
    const ticks = distances.length > MOST_TICKS ? [] : Array.from(distances, (distance) => distance / length);
    const charts = [speedChart(study)];
    if (withErrors) {
      const { distanceError, speedError } = studyErrors(study.spline);
      charts.push(
        errorChart(distanceError, study.report.distanceBound, tolerance, formatError),
        errorChart(speedError, study.report.speedBound, speedTolerance, formatPercent),
      );
    }
    for (const [i, chart] of charts.entries()) this.plots[i].show({ ...chart, length, ticks });
  }
}
