/** `join`: several curves end to end, with their markers and channels. */
import { fail, type Piece, type SplineDescription } from '../../description.js';
import { quote } from '../../sources/messages.js';
import { uniqueNames } from '../../sources/names.js';
import type { Curve } from '../curves/build.js';
import { type Chain, chainOfPieces, gapBetween, pieceAt, withEndAt } from '../curves/chain.js';
import { parameterAtPosition } from '../curves/positions.js';
import { coordinateRounding } from '../proof/rounding.js';
import { type AnchoredChannel, type Anchors, moveAnchors } from './anchors.js';

export interface Part {
  curve: Curve;
  anchors: Anchors;
}

/** A name that an earlier part has used gets a number, as a repeated name of a spline does. */
function joinMarkers(parts: readonly Anchors[]): Anchors['markers'] {
  const all = parts.flatMap(({ markers }) => [...markers]);
  const names = uniqueNames(all.map(([name]) => name));
  return new Map(all.map(([, marker], index) => [names[index], marker]));
}

function joinChannels(spline: SplineDescription, parts: readonly Anchors[]): Anchors['channels'] {
  const lists = new Map<string, AnchoredChannel[]>();
  for (const [name, channel] of parts.flatMap(({ channels }) => [...channels])) {
    if (spline.channels?.has(name)) continue;
    const list = lists.get(name) ?? [];
    const kindOf = ({ blend, keys: [{ value }] }: AnchoredChannel): string =>
      `${blend} ${typeof value === 'number' ? 0 : value.length}`;
    if (list.length > 0 && kindOf(list[0]) !== kindOf(channel)) {
      const reason = `The parts disagree on the channel ${quote(name)}: all must have values of one size, and all or none be smooth.`;
      fail(spline, ['parts'], reason);
    }
    list.push(channel);
    lists.set(name, list);
  }
  return new Map([...lists].map(([name, list]) => [name, { ...list[0], keys: list.flatMap(({ keys }) => keys) }]));
}

/** A part with no roll is level. For any other channel, a part that lacks it takes what its neighbours blend to. */
function withLevelRoll({ curve, anchors }: Part, { blend, isTilt }: AnchoredChannel): Anchors {
  if (anchors.channels.has('roll')) return anchors;
  const keys = [0, curve.segmentCount].map((position) => ({ position, value: 0 }));
  return { ...anchors, channels: new Map(anchors.channels).set('roll', { blend, isTilt, keys }) };
}

/** The parameter runs on through each part's own range, and through 1 for a bridge. A gap within `slack` needs none. */
export function joinParts(
  spline: SplineDescription,
  parts: readonly Part[],
  slack: number,
): { chain: Chain; anchors: Anchors } {
  const pieces: Piece[] = [];
  const knots = [0];
  const roll = parts.find(({ anchors }) => anchors.channels.has('roll'))?.anchors.channels.get('roll');
  const moved = parts.map((part, index) => {
    const { curve } = part;
    const { dimension } = parts[0].curve;
    if (curve.dimension !== dimension) {
      fail(
        spline,
        ['parts', index],
        `Mixed dimensions: this part is ${curve.dimension}D, but the first is ${dimension}D.`,
      );
    }
    const start = pieceAt(curve, 0).points[0];
    const end = pieces.at(-1)?.points.at(-1);
    if (end && gapBetween(end, start) > slack + 4 * coordinateRounding(curve)) {
      pieces.push({ points: [end, start] });
      knots.push(knots[knots.length - 1] + 1);
    } else if (end) pieces[pieces.length - 1] = withEndAt(pieces[pieces.length - 1], start);

    const first = pieces.length;
    for (let segment = 0; segment < curve.segmentCount; segment++) {
      pieces.push(pieceAt(curve, segment));
      const knot = knots[first] + (parameterAtPosition(curve, segment + 1) - parameterAtPosition(curve, 0));
      knots.push(Math.max(knot, knots[first + segment] * (1 + 2 * Number.EPSILON)));
    }
    return moveAnchors(roll ? withLevelRoll(part, roll) : part.anchors, (position) => first + position);
  });
  if (!Number.isFinite(knots[knots.length - 1]))
    fail(spline, ['parts'], 'The "times" of these parts are too far apart.');
  return {
    chain: { ...chainOfPieces(pieces), knots: Float64Array.from(knots) },
    anchors: { markers: joinMarkers(moved), channels: joinChannels(spline, moved) },
  };
}
