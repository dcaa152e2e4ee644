/** The edits that the pointer, the keys and the inspector share. Each acts on the selected spline. */

import type { Spline } from '../../../runtime/index.js';
import { spotAt } from '../../baker/curves/positions.js';
import type { Point } from '../../description.js';
import type { Selection } from '../model/library.js';
import type { Vec3 } from '../model/positions.js';
import { hasCurve } from '../model/study.js';
import { roundStep } from '../numbers.js';
import type { Preferences } from '../preferences.js';
import { buildOutline } from '../source/draft.js';
import { type Entry, hasPoints, ImpossibleEdit, type Place, type PointEntry } from '../source/entry.js';
import { withMarker } from '../source/places.js';
import { anchorOf, isAnchor, parameterOf, strideOf, withPointAt, withTangentTipAt } from '../source/points.js';
import {
  type Edited,
  segmentAfter,
  withClosed,
  withoutPoint,
  withPointAdded,
  withPointInserted,
} from '../source/segments.js';
import type { Pixel } from '../stage/camera.js';
import type { Stage } from '../stage/stage.js';
import { nearestOn, trace } from '../stage/trace.js';
import type { Editor, PickedPoint } from './editor.js';
import { distanceOfMarker, placeAt, withMarkerAt, withNewMarker, withOwnMarkers } from './marker-edits.js';
import { pointOf } from './pins.js';
import { HEIGHT } from './space.js';

/** In pixels: the least that an arrow key moves a point, and how far a key extends a spline. */
const NUDGE = 1;
const EXTENSION = 80;

export class Actions {
  constructor(
    private readonly editor: Editor,
    private readonly stage: Stage,
    private readonly preferences: Preferences,
    /** The share of the length that the constant-speed dot has covered. */
    private readonly playhead: () => number,
  ) {}

  get selection(): Selection | undefined {
    return this.editor.library.selection;
  }

  /** The curve on show. */
  get spline(): Spline | undefined {
    return hasCurve(this.stage.setting) ? this.stage.setting.spline : undefined;
  }

  /** The distance that points snap to, or 0. */
  private get snapStep(): number {
    return this.preferences.snap ? this.preferences.gridSize || this.stage.gridStep : 0;
  }

  /** Saves what `edit` makes of the selected spline, unless that is nothing. */
  change(edit: (entry: Entry) => Entry | undefined, continues = false): void {
    const { editor } = this;
    editor.attempt(() => {
      const edited = editor.entry && !editor.isDragging && edit(editor.entry);
      if (!edited) return;
      this.stage.holdView();
      editor.commit(edited, continues);
    });
  }

  /** As `change`, for an edit of the markers. */
  changeMarkers(edit: (entry: Entry, spline: Spline) => Entry, continues = false): void {
    const { spline } = this;
    this.change((entry) => spline && edit(withOwnMarkers(entry, spline), spline), continues);
  }

  /** A point that has slid along the world's `axes` to a pixel, or with snapping on, to the grid near it. */
  pointUnder(entry: PointEntry, point: Point, [x, y]: Pixel, axes = this.editor.spaceOf(entry).dragAxes): Point {
    const { camera } = this.stage;
    const space = this.editor.spaceOf(entry);
    const from = space.toWorld(point);
    const [fromX, fromY] = camera.project(from);
    const target = camera.slide(from, [x - fromX, y - fromY], axes);
    const step = this.snapStep;
    if (step) for (const axis of axes) target[axis] = step * Math.round(target[axis] / step);
    return space.moved(point, target, step ? step / 1000 : 1 / camera.scale);
  }

  /** The spline with a point, or the tip of a tangent, somewhere else. */
  withMoved(entry: PointEntry, { kind, index }: PickedPoint, to: Point, breaks = false): PointEntry {
    if (kind === 'tangent') return withTangentTipAt(entry, index, to);
    return withPointAt(entry, index, to, breaks || anchorOf(entry, index) === this.editor.brokenAnchor);
  }

  /** Moves the picked thing by some steps. `towards` is a direction on the screen, or 1 or -1 for up or down in 3D. */
  nudge(towards: Pixel | number, steps: number, { altKey, repeat }: KeyboardEvent): void {
    const { picked } = this.editor;
    const { camera } = this.stage;
    const step = this.snapStep || roundStep(NUDGE / camera.scale);
    if (picked?.kind === 'marker') {
      const sign = typeof towards === 'number' ? towards : towards[0] - towards[1];
      this.changeMarkers((entry, spline) => {
        const from = distanceOfMarker(spline, picked.name, entry.markers?.[picked.name] ?? {});
        const to = from + sign * steps * Math.max(step, spline.length / 1000);
        const within = spline.closed ? to - spline.length * Math.floor(to / spline.length) : to;
        return withMarkerAt(entry, spline, picked.name, Math.min(Math.max(within, 0), spline.length));
      }, repeat);
      return;
    }
    this.change((entry) => {
      const point = picked && hasPoints(entry) && pointOf(entry, picked);
      if (!picked || !point) return undefined;
      const space = this.editor.spaceOf(entry);
      const [axis, sign] = typeof towards === 'number' ? [HEIGHT, towards] : this.axisTowards(towards, space.dragAxes);
      const target: Vec3 = space.toWorld(point);
      if (this.snapStep) target[axis] = step * Math.round(target[axis] / step);
      target[axis] += sign * steps * step;
      return this.withMoved(entry, picked, space.moved(point, target, step / 1e6), altKey);
    }, repeat);
  }

  /** Adds a point where the curve through the points passes within `reach` of a pixel. Says whether it does. */
  insertNear(at: Pixel, reach: number): boolean {
    const { entry } = this.editor;
    const spot = hasPoints(entry) && this.spotNear(entry, at, reach);
    if (spot) this.changePoints((entry) => withPointInserted(entry, ...spot));
    return !!spot;
  }

  /** Adds a point at a pixel: beyond the end, or the start if that is picked, or on a loop, in the nearest segment. */
  drawAt(at: Pixel): void {
    this.changePoints((entry) => {
      const { points, closed } = entry;
      const spot = closed && this.spotNear(entry, at, Infinity);
      if (spot) {
        const { entry: split, index } = withPointInserted(entry, ...spot);
        return { entry: withPointAt(split, index, this.pointUnder(entry, split.points[index], at)), index };
      }
      const atStart = this.pickedIndex === 0 && points.length > 1;
      const origin = Array(this.editor.spaceOf(entry).dimension).fill(0);
      return withPointAdded(entry, this.pointUnder(entry, points.at(atStart ? 0 : -1) ?? origin, at), atStart);
    });
  }

  /** Adds a point half way to the next. After the last, carries the spline straight on. */
  insertAfterPicked(): void {
    const { entry } = this.editor;
    if (!hasPoints(entry)) return;
    const { points } = entry;
    const segment = segmentAfter(entry, this.pickedIndex ?? points.length - 1);
    if (segment !== undefined) {
      this.changePoints((entry) => withPointInserted(entry, segment, 0.5));
      return;
    }
    const { camera } = this.stage;
    const space = this.editor.spaceOf(entry);
    const [end = [camera.width / 2 - 2 * EXTENSION, camera.height / 2], before = end] = [-1, -1 - strideOf(entry)]
      .flatMap((index) => (points.length + index >= 0 ? [points[points.length + index]] : []))
      .map((point) => camera.project(space.toWorld(point)));
    const heading = Math.atan2(end[1] - before[1], end[0] - before[0]);
    this.drawAt([end[0] + EXTENSION * Math.cos(heading), end[1] + EXTENSION * Math.sin(heading)]);
  }

  deletePicked(): void {
    const { picked } = this.editor;
    const index = this.pickedIndex;
    if (picked?.kind === 'marker') this.changeMarkers((entry) => withMarker(entry, picked.name, undefined));
    else if (index !== undefined) this.changePoints((entry) => withoutPoint(entry, index));
  }

  setClosed(closed: boolean): void {
    this.change((entry) => {
      // An import and path data are closed or open by themselves, so there `false` has to be written.
      if (!hasPoints(entry)) return { ...entry, closed };
      if (entry.points.length < 2) throw new ImpossibleEdit('Draw some points first.');
      return withClosed(entry, closed);
    });
  }

  /** At the picked point, or else where the constant-speed dot is. */
  placeHere(entry: Entry, spline: Spline): Place {
    const index = this.pickedIndex;
    const t = hasPoints(entry) && index !== undefined && isAnchor(entry, index) ? parameterOf(entry, index) : undefined;
    return t === undefined ? placeAt(entry, spline, this.playhead() * spline.length) : { t };
  }

  addMarker(distance?: number): void {
    this.changeMarkers((entry, spline) => {
      const place = distance === undefined ? this.placeHere(entry, spline) : placeAt(entry, spline, distance);
      const added = withNewMarker(entry, spline, place);
      this.editor.pick({ kind: 'marker', name: added.name });
      return added.entry;
    });
  }

  private get pickedIndex(): number | undefined {
    const { picked, entry } = this.editor;
    return picked?.kind === 'point' && entry?.points?.[picked.index] ? picked.index : undefined;
  }

  private changePoints(edit: (entry: PointEntry) => Edited): void {
    this.change((entry) => {
      if (!hasPoints(entry)) throw new ImpossibleEdit('The points of this spline cannot be edited here.');
      const edited = edit(entry);
      this.editor.pick({ kind: 'point', index: edited.index });
      this.editor.brokenAnchor = undefined;
      return edited.entry;
    });
  }

  /** A segment and a way through it, kept clear of its ends, where a second point would make an empty segment. */
  private spotNear(entry: PointEntry, at: Pixel, reach: number): [segment: number, t: number] | undefined {
    const outline = buildOutline(entry);
    const nearest = outline && nearestOn(trace(outline, this.stage.camera), at);
    if (!outline || !nearest || nearest.gap > reach) return undefined;
    const [segment, t] = spotAt(outline, nearest.position);
    return [segment, Math.min(Math.max(t, 0.02), 0.98)];
  }

  /** Left and right go along the axis that lies most across the screen, and up and down along the other. */
  private axisTowards([x, y]: Pixel, axes: readonly number[]): [axis: number, sign: number] {
    const { camera } = this.stage;
    const sorted = axes.toSorted((a, b) => Math.abs(camera.right[b]) - Math.abs(camera.right[a]));
    const axis = sorted[x ? 0 : sorted.length - 1];
    return [axis, Math.sign(x * camera.right[axis] + y * camera.down[axis]) || x + y];
  }
}
