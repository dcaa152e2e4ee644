import { create } from '@davepagurek/bezier-path';

export function prepare({ cubics }) {
  const at = (index) => cubics[index] && { x: cubics[index][0], y: cubics[index][1] };
  const path = create(
    Array.from({ length: (cubics.length + 2) / 3 }, (_, i) => ({
      left: at(3 * i - 1),
      pt: at(3 * i),
      right: at(3 * i + 1),
    })),
  );
  return { length: path.getTotalLength(), pointAt: (distance) => path.getPointAtLength(distance) };
}
