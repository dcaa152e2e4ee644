/** The things that have handles, and where they are in the world. */
import type { Spline } from '../../../runtime/index.js';
import type { Point } from '../../description.js';
import { toVec3, type Vec3 } from '../model/positions.js';
import { nameWithWait } from '../model/waits.js';
import { type Entry, hasPoints, type PointEntry } from '../source/entry.js';
import { isAnchor, tangentTip } from '../source/points.js';
import type { Editor, Picked } from './editor.js';
import { distanceOfMarker, withOwnMarkers } from './marker-edits.js';

export interface Pin {
  picked: Picked;
  /** For assistive technology. No two pins share one. */
  label: string;
  /** As the style sheet names it. An arm is a Bézier handle or a tangent. */
  look: 'start' | 'anchor' | 'arm' | 'flag';
  /** What a flag says. */
  text?: string;
  at: Vec3;
}

export const labelOf = (picked: Picked): string =>
  picked.kind === 'marker'
    ? `Marker ${picked.name}`
    : `${picked.kind === 'point' ? 'Point' : 'Tangent'} ${picked.index + 1}`;

/** Where a point or a tangent's tip is, as the file has it. None if an undo has taken it away. */
export function pointOf(entry: PointEntry, picked: Picked): Point | undefined {
  if (picked.kind === 'marker' || !entry.points[picked.index]) return undefined;
  return picked.kind === 'point' ? entry.points[picked.index] : tangentTip(entry, picked.index);
}

function pointPins(editor: Editor, entry: PointEntry): Pin[] {
  const space = editor.spaceOf(entry);
  const pin = (picked: Picked, look: Pin['look']): Pin[] => {
    const point = pointOf(entry, picked);
    return point ? [{ picked, label: labelOf(picked), look, at: space.toWorld(point) }] : [];
  };
  return entry.points.flatMap((_, index) => [
    ...pin({ kind: 'point', index }, index === 0 ? 'start' : isAnchor(entry, index) ? 'anchor' : 'arm'),
    ...pin({ kind: 'tangent', index }, 'arm'),
  ]);
}

function markerPins(entry: Entry, spline: Spline): Pin[] {
  return Object.entries(withOwnMarkers(entry, spline).markers ?? {}).map(([name, marker]) => ({
    picked: { kind: 'marker', name },
    label: labelOf({ kind: 'marker', name }),
    look: 'flag',
    text: nameWithWait(name, marker.wait),
    at: toVec3(spline.pointAt(distanceOfMarker(spline, name, marker))),
  }));
}

/** `spline` is the curve on show. */
export function pinsOf(editor: Editor, spline: Spline | undefined): Pin[] {
  const { entry } = editor;
  if (!editor.isOn || !entry) return [];
  return [...(hasPoints(entry) ? pointPins(editor, entry) : []), ...(spline ? markerPins(entry, spline) : [])];
}
