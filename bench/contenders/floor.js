// The least that any lookup must do: the bare cubic by Horner's rule, with the distance taken as the parameter.
import { eachCubic } from './shared.js';

class BareCubics {
  constructor(path) {
    const cubics = eachCubic(path);
    this.dimension = cubics[0][0].length;
    this.last = cubics.length - 1;
    this.length = path.length;
    this.scale = cubics.length / path.length;
    const powers = ([a, b, c, d]) => [a, 3 * (b - a), 3 * (a - 2 * b + c), d - a + 3 * (b - c)];
    this.terms = new Float64Array(
      cubics.flatMap((cubic) => cubic[0].flatMap((_, axis) => powers(cubic.map((point) => point[axis])))),
    );
  }

  /** The point at `t` of a segment. */
  evaluate(segment, t, out) {
    const { terms, dimension } = this;
    const at = 4 * dimension * segment;
    out.x = terms[at] + t * (terms[at + 1] + t * (terms[at + 2] + t * terms[at + 3]));
    out.y = terms[at + 4] + t * (terms[at + 5] + t * (terms[at + 6] + t * terms[at + 7]));
    if (dimension > 2) out.z = terms[at + 8] + t * (terms[at + 9] + t * (terms[at + 10] + t * terms[at + 11]));
    return out;
  }

  pointAt(distance, out) {
    const position = distance * this.scale;
    const segment = Math.min(position | 0, this.last);
    return this.evaluate(segment, position - segment, out);
  }
}

export const prepare = (path) => new BareCubics(path);
