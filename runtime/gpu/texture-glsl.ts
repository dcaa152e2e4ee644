/**
 * GLSL ES 3.00 that reads a texture from `packSplines`, in a vertex or fragment shader. It makes `highp` the default
 * precision of floats and integers. `spline` is the index in the texture, and `s` the distance.
 *
 * ```glsl
 * float arcbakeLength(highp sampler2D splines, int spline);
 * vec3 arcbakePointAt(highp sampler2D splines, int spline, float s);
 * vec3 arcbakeTangentAt(highp sampler2D splines, int spline, float s);
 * void arcbakeLookup(highp sampler2D splines, int spline, float s, out vec3 point, out vec3 tangent);
 * ```
 */
export const splineGlsl: string = /* glsl */ `
precision highp float;
precision highp int;

vec4 arcbakeTexel(highp sampler2D splines, int index) {
  return texelFetch(splines, ivec2(index & 2047, index >> 11), 0);
}

float arcbakeLength(highp sampler2D splines, int spline) {
  return arcbakeTexel(splines, 2 * spline).x;
}

void arcbakeLookup(highp sampler2D splines, int spline, float s, out vec3 point, out vec3 tangent) {
  vec2 header = arcbakeTexel(splines, 2 * spline).xy;
  if (header.y > 0.0 && (s < 0.0 || s > header.x)) s = mod(s, header.x);
  s = clamp(s, 0.0, header.x);

  // Find the span. A boundary belongs to the span before it.
  ivec3 records = ivec3(arcbakeTexel(splines, 2 * spline + 1).xyz);
  int degree = records.z;
  int record = records.x;
  for (int count = records.y; count > 1; count -= count >> 1) {
    int middle = record + (count >> 1) * (3 + degree);
    vec2 ends = arcbakeTexel(splines, middle).xy;
    if (s > min(ends.x, ends.y)) record = middle;
  }

  // The span's own parameter, from its anchor.
  vec4 span = arcbakeTexel(splines, record);
  vec4 bend = arcbakeTexel(splines, record + 1);
  float w = clamp((s - span.x) / (span.y - span.x), 0.0, 1.0);
  if (span.z > 0.0) w = sqrt(w);
  float t = w + w * (1.0 - w) * (bend.x + w * (bend.y + w * (bend.z + w * (bend.w + w * span.w))));

  // The last two points of de Casteljau's construction, in homogeneous form, by Horner's rule.
  vec4 behind = vec4(0.0);
  vec4 ahead = vec4(0.0);
  vec4 control = vec4(0.0, 0.0, 0.0, 1.0);
  float term = 1.0;
  for (int i = 1; i <= degree; i++) {
    behind = behind * (1.0 - t) + term * control;
    control = arcbakeTexel(splines, record + 2 + i);
    control.xyz *= control.w;
    ahead = ahead * (1.0 - t) + term * control;
    term *= t * float(degree - i) / float(i);
  }
  vec4 here = behind * (1.0 - t) + ahead * t;
  point = arcbakeTexel(splines, record + 2).xyz + here.xyz / here.w;

  // Failing a velocity, take the chord. A single point faces +X.
  vec3 heading = ahead.xyz * behind.w - behind.xyz * ahead.w;
  if (heading == vec3(0.0)) heading = control.xyz;
  // Dividing by the largest part first keeps the square of a tiny vector from vanishing.
  float largest = max(abs(heading.x), max(abs(heading.y), abs(heading.z)));
  tangent = largest > 0.0 ? sign(span.y - span.x) * normalize(heading / largest) : vec3(1.0, 0.0, 0.0);
}

vec3 arcbakePointAt(highp sampler2D splines, int spline, float s) {
  vec3 point, tangent;
  arcbakeLookup(splines, spline, s, point, tangent);
  return point;
}

vec3 arcbakeTangentAt(highp sampler2D splines, int spline, float s) {
  vec3 point, tangent;
  arcbakeLookup(splines, spline, s, point, tangent);
  return tangent;
}
`;
