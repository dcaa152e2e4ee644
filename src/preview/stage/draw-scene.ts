/** Draws the selected spline and all that stands still along it, from back to front. */
import { formatNumber } from '../numbers.js';
import type { Preferences } from '../preferences.js';
import * as Marks from './draw-marks.js';
import { type Run, trace } from './trace.js';

/** The cost of a stroke grows faster than its length, so long runs are drawn in parts. */
const VERTICES_PER_STROKE = 256;
/** Past this many vertices the curve is a tangle, which a hairline shows better and far sooner. */
const TANGLE = 5000;
const MOST_FRAMES = 400;

export function strokeRuns(context: CanvasRenderingContext2D, runs: readonly Run[]): void {
  if (runs.reduce((sum, run) => sum + run.length, 0) > TANGLE) context.lineWidth = 1 / devicePixelRatio;
  let pending = 0;
  for (const run of runs) {
    context.moveTo(run[0].x, run[0].y);
    for (const { x, y } of run) {
      context.lineTo(x, y);
      if (++pending % VERTICES_PER_STROKE) continue;
      context.stroke();
      context.beginPath();
      context.moveTo(x, y);
    }
  }
  context.stroke();
}

/** Gives the parts of a caption: the scale of what was drawn, and what was left out. `pinned` markers have handles. */
export function drawScene(scene: Marks.Scene, show: Preferences, pinned: ReadonlySet<string>): string[] {
  const { surface, camera, figure } = scene;
  const { spacing, distances } = Marks.spaceEvenly(scene);
  const crowded: string[] = [];
  const isSparse = distances.length <= MOST_FRAMES;
  if (show.frames && !isSparse) crowded.push('frames');
  const caption = show.dots ? [`Dots every ${formatNumber(spacing)}`] : [];

  if (camera.isSpatial && figure.box.max[1] > figure.box.min[1]) {
    strokeRuns(surface.pen('line', 2), trace(figure.spline, camera, figure.box.min[1]));
    if (isSparse) Marks.drawPosts(scene, distances);
  }
  if (show.frames && isSparse && camera.isSpatial) Marks.drawFrames(scene, distances);
  strokeRuns(surface.pen('curve', 1.75), scene.runs);
  if (show.frames && isSparse && !camera.isSpatial) Marks.drawHeadings(scene, distances, spacing);

  const labels = new Marks.Labels(surface);
  if (show.breakpoints && !Marks.drawBreakpoints(scene)) crowded.push('breakpoints');
  if (show.dots) Marks.drawDots(scene, distances);
  if (show.cusps && !Marks.drawKinks(scene, labels)) crowded.push('corners');
  if (show.markers && !Marks.drawMarkers(scene, labels, pinned)) crowded.push('markers');
  if (crowded.length) caption.push(`Zoom in for ${crowded.join(', ')}`);
  return caption;
}
