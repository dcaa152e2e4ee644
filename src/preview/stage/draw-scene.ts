/** Draws the selected spline and all that stands still along it, from back to front. */
import { formatNumber } from '../numbers.js';
import type { Preferences } from '../preferences.js';
import * as Marks from './draw-marks.js';
import { drawJunctions, drawWaits } from './draw-routes.js';
import { strokeRuns, trace } from './trace.js';

const MOST_FRAMES = 400;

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
  if (show.markers) drawWaits(scene);
  if (show.junctions && !drawJunctions(scene, labels, show.others)) crowded.push('junctions');
  if (crowded.length) caption.push(`Zoom in for ${crowded.join(', ')}`);
  return caption;
}
