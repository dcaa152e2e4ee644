/** The picture of the curve. The canvas is drawn only when it changes; the moving dots are elements above it. */
import type { Spline } from '../../../runtime/index.js';
import { distanceAtPosition } from '../../baker/curves/positions.js';
import { find, moveTo, setText } from '../dom.js';
import { outlineOf, pointAtPosition, toVec3 } from '../model/positions.js';
import { RUNNER_KINDS, type Runners } from '../model/runners.js';
import { isSpatial, type Study } from '../model/study.js';
import type { Preferences } from '../preferences.js';
import { Surface } from '../surface.js';
import { Camera, type Pixel } from './camera.js';
import { drawScene } from './draw-scene.js';
import { listenForGestures } from './gestures.js';
import { nearestOn, type Run, trace } from './trace.js';

export interface StageListener {
  onStale(): void;
  /** A click on the selected spline, at this share of its length. */
  onSeek(share: number): void;
  /** A click on another spline. */
  onPick(name: string): void;
}

interface View {
  camera: Camera;
  /** What the view was fitted to, until the user moves it. It is fitted again if the stage changes size. */
  fitted?: 'spline' | 'file';
}

const RADIANS_PER_PIXEL = 0.007;
/** How near a curve a click must be, in pixels. */
const CLICK_REACH = 10;

const holds = ({ spline, others }: Study, name: string): boolean =>
  [spline, ...others].some((each) => each.name === name);

export class Stage {
  private readonly surface: Surface;
  private readonly dots = RUNNER_KINDS.map((kind) => ({ kind, dot: find(`#stage .runner.${kind}`) }));
  /** Each spline keeps its own view, across saves and while others are selected. */
  private readonly views = new Map<string, View>();
  private view: View = { camera: new Camera(false) };
  private path = '';
  private study?: Study;
  private traces = new Map<Spline, Run[]>();
  private isStale = true;
  private mustFit = false;
  private mustRefocus = false;

  constructor(
    private readonly preferences: Preferences,
    private readonly listener: StageListener,
  ) {
    this.surface = new Surface(find('#curve'), () => this.redraw());
    listenForGestures(this.surface.canvas, {
      drag: (x, y, pans) => (pans ? this.pan(x, y) : this.turn(x, y)),
      zoom: (factor, anchor) => this.zoom(factor, anchor),
      click: (at) => this.click(at),
      doubleClick: () => this.fit('spline'),
    });
  }

  show(path: string, study: Study | undefined): void {
    if (study === this.study) return;
    const before = this.study;
    this.study = study;
    this.redraw();
    if (!study) return;
    const { spline } = study;
    const key = JSON.stringify([path, spline.name, isSpatial(spline)]);
    const wasRenamed =
      before &&
      path === this.path &&
      isSpatial(before.spline) === isSpatial(spline) &&
      !holds(study, before.spline.name) &&
      !holds(before, spline.name);
    const known = wasRenamed ? this.view : this.views.get(key);
    this.path = path;
    this.view = known ?? { camera: new Camera(isSpatial(spline)), fitted: 'spline' };
    this.views.set(key, this.view);
  }

  redraw(): void {
    this.isStale = true;
    this.listener.onStale();
  }

  fit(what: View['fitted']): void {
    this.view.fitted = what;
    this.mustFit = true;
    if (what) this.mustRefocus = false;
    this.redraw();
  }

  pan(x: number, y: number): void {
    this.move((camera) => camera.pan(x, y));
    this.mustRefocus = true;
  }

  zoom(factor: number, anchor?: Pixel): void {
    this.move((camera) => camera.zoom(factor, anchor));
    this.mustRefocus = true;
  }

  /** What a plain drag does: it orbits in 3D, and pans in 2D. */
  turn(x: number, y: number): void {
    if (this.mustRefocus) this.refocus();
    this.move((camera) =>
      camera.isSpatial ? camera.orbit(-RADIANS_PER_PIXEL * x, RADIANS_PER_PIXEL * y) : camera.pan(x, y),
    );
  }

  toggleTop(): void {
    this.view.camera.toggleTop();
    this.fit(this.view.fitted);
  }

  render(runners: Runners | undefined): void {
    if (this.isStale) this.draw();
    const { camera } = this.view;
    for (const { kind, dot } of this.dots) {
      const runner = runners?.[kind];
      const pixel = runner && this.study && camera.project(toVec3(this.study.spline.pointAt(runner.distance)));
      dot.hidden = !pixel || !camera.shows(pixel);
      if (pixel) moveTo(dot, ...pixel);
    }
  }

  private move(change: (camera: Camera) => void): void {
    change(this.view.camera);
    this.view.fitted = undefined;
    this.redraw();
  }

  private draw(): void {
    const { surface, study, preferences } = this;
    const { camera, fitted } = this.view;
    this.isStale = false;
    this.traces = new Map();
    surface.clear();
    if (!study) return;

    const isResized = camera.width !== surface.width || camera.height !== surface.height;
    Object.assign(camera, { width: surface.width, height: surface.height });
    camera.setYUp(preferences.yUp);
    if (fitted && (isResized || this.mustFit)) {
      camera.fit(
        outlineOf(fitted === 'file' ? [study.spline, ...study.others] : [study.spline]),
        find('#tools').offsetHeight,
      );
    }
    this.mustFit = false;

    for (const other of preferences.others ? study.others : []) this.traces.set(other, trace(other, camera));
    const others = [...this.traces.values()].flat();
    const runs = trace(study.spline, camera);
    this.traces.set(study.spline, runs);
    setText(find('#scale'), drawScene({ surface, camera, study, runs }, others, preferences));
    find('#top').ariaPressed = String(camera.isFromAbove);
  }

  /** Brings the pivot to the depth of the part in view, so that an orbit keeps it in sight. */
  private refocus(): void {
    this.mustRefocus = false;
    const { spline } = this.study ?? {};
    if (!spline || !isSpatial(spline)) return;
    const vertices = this.traces.get(spline)?.flat() ?? [];
    this.view.camera.focus(vertices.map(({ position }) => pointAtPosition(spline, position)));
  }

  private click(at: Pixel): void {
    const hits = [...this.traces]
      .map(([spline, runs]) => ({ spline, ...nearestOn(runs, at) }))
      .filter(({ gap }) => gap < CLICK_REACH);
    const own = hits.find(({ spline }) => spline === this.study?.spline);
    const [nearest] = hits.sort((a, b) => a.gap - b.gap);
    if (own) this.listener.onSeek(distanceAtPosition(own.spline, own.position) / (own.spline.length || 1));
    else if (nearest) this.listener.onPick(nearest.spline.name);
  }
}
