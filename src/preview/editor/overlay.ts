/** The editor's part of the stage: what it draws there, and what a click means while it is on. */
import { mix } from '../../baker/curves/chain.js';
import type { Vec3 } from '../model/positions.js';
import { bakeOutline } from '../source/draft.js';
import { hasPoints, type PointEntry } from '../source/entry.js';
import { isAnchor, isNurbs, strideOf, tangentTip } from '../source/points.js';
import type { Pixel } from '../stage/camera.js';
import { strokeRuns } from '../stage/draw-scene.js';
import { between } from '../stage/gestures.js';
import { CLICK_REACH, type Stage, type StageEditor } from '../stage/stage.js';
import { trace } from '../stage/trace.js';
import type { Surface } from '../surface.js';
import type { Actions } from './actions.js';
import type { Backdrop } from './backdrop.js';
import type { Editor } from './editor.js';
import { Handles } from './handles.js';
import { type Pin, pinsOf } from './pins.js';

/** From a marker's place up to its flag, in pixels, as in the style sheet. */
const FLAG_HEIGHT = 24;
/** While drawing, only a click this near the curve is on it, in pixels. */
const DRAW_REACH = 4;

/** The straight lines that tie points to what they steer, as pairs of indices. */
function armsOf(entry: PointEntry): [number, number][] {
  const { points, closed } = entry;
  const wraps = closed && points.length % strideOf(entry) === 0 && !entry.knots;
  const sides = points.slice(wraps ? 0 : 1).map((_, i): [number, number] => [i, (i + 1) % points.length]);
  if (isNurbs(entry) || strideOf(entry) > 3) return sides;
  return sides.filter(([from, to]) => isAnchor(entry, from) !== isAnchor(entry, to));
}

export class Overlay implements StageEditor {
  private readonly handles: Handles;
  pins: Pin[] = [];
  isCrowded = false;

  constructor(
    private readonly editor: Editor,
    private readonly actions: Actions,
    private readonly stage: Stage,
    private readonly backdrop: Backdrop,
  ) {
    this.handles = new Handles(editor, actions, stage);
  }

  get isOn(): boolean {
    return this.editor.isOn;
  }

  get pinned(): Set<string> {
    return new Set(this.pins.flatMap(({ picked }) => (picked.kind === 'marker' ? picked.name : [])));
  }

  /** Call when the editor or the curve on show has changed. */
  update(): void {
    this.pins = pinsOf(this.editor, this.actions.spline);
    this.stage.redraw();
  }

  extent(): Vec3[] {
    return [...this.pins.map(({ at }) => at), ...(this.editor.isOn ? this.backdrop.corners() : [])];
  }

  drawBelow(surface: Surface): void {
    this.backdrop.draw(surface);
  }

  drawAbove(surface: Surface): void {
    const { entry, isOn } = this.editor;
    this.isCrowded = !this.handles.show(this.stage.setting ? this.pins : []);
    if (!isOn || this.isCrowded || !this.stage.setting) return;
    if (hasPoints(entry)) this.drawArms(surface, entry);
    const context = surface.pen('text', 1.25);
    for (const { at } of this.pins.filter(({ look }) => look === 'flag')) {
      const [x, y] = this.stage.camera.project(at);
      surface.circle(x, y, 3.5);
      surface.line(x, y - 3.5, x, y - FLAG_HEIGHT);
    }
    context.stroke();
  }

  click(at: Pixel): boolean {
    const { editor, actions, stage } = this;
    if (!editor.isOn) return false;
    if (editor.tool === 'draw') {
      if (!this.isOnPoint(at) && !actions.insertNear(at, DRAW_REACH)) actions.drawAt(at);
      return true;
    }
    const { distance, gap } = stage.nearest(at);
    if (editor.tool === 'marker' && gap < 2 * CLICK_REACH) {
      editor.setTool('move');
      actions.addMarker(distance);
      return true;
    }
    editor.pick(undefined);
    return false;
  }

  /** The first of the two clicks has drawn a point already, so while drawing, the second only ends that. */
  doubleClick(at: Pixel): boolean {
    const { editor } = this;
    if (!editor.isOn) return false;
    if (editor.tool !== 'draw') return this.isOnPoint(at) || this.actions.insertNear(at, CLICK_REACH);
    if (!editor.isSketching) editor.setTool('move');
    return true;
  }

  private isOnPoint(pixel: Pixel): boolean {
    const { camera } = this.stage;
    return this.pins.some(({ at, look }) => look !== 'flag' && between(camera.project(at), pixel) < 2 * DRAW_REACH);
  }

  private drawArms(surface: Surface, entry: PointEntry): void {
    const { camera, setting } = this.stage;
    const space = this.editor.spaceOf(entry);
    const { points } = entry;
    const outline = entry.round || entry.offset ? bakeOutline(entry) : undefined;
    surface.pen('edit', 1, 0.7).setLineDash([4, 4]);
    if (outline) strokeRuns(surface.context, trace(outline, camera));
    surface.context.setLineDash([]);

    const context = surface.pen('edit', 1, 0.7);
    const line = (from: Vec3, to: Vec3): void => surface.line(...camera.project(from), ...camera.project(to));
    for (const [from, to] of armsOf(entry)) line(space.toWorld(points[from]), space.toWorld(points[to]));
    points.forEach((point, index) => {
      const tip = tangentTip(entry, index);
      if (tip) line(space.toWorld(mix(tip, point, 2)), space.toWorld(tip));
    });
    // A post from the picked point to the floor shows where over the ground it is.
    const { picked } = this.editor;
    const point = picked?.kind === 'point' && setting?.isSpatial && points[picked.index];
    if (point) {
      const [x, y, z] = space.toWorld(point);
      line([x, y, z], [x, setting.box.min[1], z]);
    }
    context.stroke();
  }
}
