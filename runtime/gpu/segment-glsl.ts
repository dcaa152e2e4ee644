/**
 * GLSL ES 3.00 for the uniforms from `packSegment`. It makes `highp` the default precision of floats. For a segment
 * that is not a cubic, put `#define ARCBAKE_DEGREE 2`, or the like, before it.
 *
 * ```glsl
 * float arcbakeSegmentParameter(vec4 table[4], float fraction);  // fraction = (distance - start) / length
 * vec3 arcbakeSegmentPoint(vec4 points[ARCBAKE_DEGREE + 1], float t);
 * ```
 */
export const segmentGlsl: string = /* glsl */ `
precision highp float;

#ifndef ARCBAKE_DEGREE
#define ARCBAKE_DEGREE 3
#endif

float arcbakeSegmentParameter(vec4 table[4], float fraction) {
  float steps = 15.0 * clamp(fraction, 0.0, 1.0);
  int low = clamp(int(steps), 0, 14);
  int high = low + 1;
  return mix(table[low >> 2][low & 3], table[high >> 2][high & 3], steps - float(low));
}

vec3 arcbakeSegmentPoint(vec4 points[ARCBAKE_DEGREE + 1], float t) {
  // Horner's rule in homogeneous form, measured from the first point.
  vec4 sum = vec4(0.0);
  float term = 1.0;
  for (int i = 0; i <= ARCBAKE_DEGREE; i++) {
    sum = sum * (1.0 - t) + term * points[i].w * vec4(points[i].xyz - points[0].xyz, 1.0);
    term *= t * float(ARCBAKE_DEGREE - i) / float(i + 1);
  }
  return points[0].xyz + sum.xyz / sum.w;
}
`;
