import type { Page } from 'playwright-core';

export { splineOf } from '../support/splines.js';

export const xyz = ({ x, y, z = 0 }) => [x, y, z];
export const gap = (a, b) => Math.hypot(...a.map((value, axis) => value - (b[axis] ?? 0)));

const encode = (floats: Float32Array) =>
  Buffer.from(floats.buffer, floats.byteOffset, floats.byteLength).toString('base64');

interface Job {
  /** Defines `void run(vec2 query, out vec4 first, out vec4 second)`. */
  glsl: string;
  queries: number[][];
  texture?: { data: Float32Array; width: number; height: number };
  uniforms?: Record<string, Float32Array>;
}

/** Runs a vertex shader once for each query, and reads back its two results by transform feedback. */
export async function runShader(page: Page, { glsl, queries, texture, uniforms = {} }: Job) {
  const encoded = await page.evaluate(inPage, {
    glsl,
    queries: encode(new Float32Array(queries.flat())),
    texture: texture && { ...texture, data: encode(texture.data) },
    uniforms: Object.entries(uniforms).map(([name, values]) => [name, encode(values)]),
  });
  const floats = new Float32Array(new Uint8Array(Buffer.from(encoded, 'base64')).buffer);
  const vec4 = (index: number) => [...floats.subarray(4 * index, 4 * index + 4)];
  return queries.map((_, index) => [vec4(2 * index), vec4(2 * index + 1)]);
}

function inPage({ glsl, queries, texture, uniforms }) {
  const decode = (text) => new Float32Array(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);
  globalThis.gl ??= document.createElement('canvas').getContext('webgl2');
  const { gl } = globalThis;
  const compile = () => {
    const program = gl.createProgram();
    const main = 'in vec2 query; out vec4 first, second; void main() { run(query, first, second); }';
    // The code under test must also compile in a fragment shader, which has no default precision.
    for (const [type, body] of [
      [gl.VERTEX_SHADER, main],
      [gl.FRAGMENT_SHADER, 'void main() {}'],
    ]) {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, `#version 300 es\n${glsl}\n${body}`);
      gl.compileShader(shader);
      if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) throw new Error(gl.getShaderInfoLog(shader));
      gl.attachShader(program, shader);
    }
    gl.transformFeedbackVaryings(program, ['first', 'second'], gl.INTERLEAVED_ATTRIBS);
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(program));
    return program;
  };
  globalThis.programs ??= {};
  globalThis.programs[glsl] ??= compile();
  const program = globalThis.programs[glsl];
  gl.useProgram(program);

  for (const [name, values] of uniforms) gl.uniform4fv(gl.getUniformLocation(program, name), decode(values));
  if (texture) {
    const { width, height, data } = texture;
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, width, height, 0, gl.RGBA, gl.FLOAT, decode(data));
  }

  const inputs = decode(queries);
  const count = inputs.length / 2;
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ARRAY_BUFFER, inputs, gl.STATIC_DRAW);
  gl.enableVertexAttribArray(0);
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
  const results = new Uint8Array(32 * count);
  gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, gl.createBuffer());
  gl.bufferData(gl.TRANSFORM_FEEDBACK_BUFFER, results.length, gl.STREAM_READ);
  gl.enable(gl.RASTERIZER_DISCARD);
  gl.beginTransformFeedback(gl.POINTS);
  gl.drawArrays(gl.POINTS, 0, count);
  gl.endTransformFeedback();
  gl.getBufferSubData(gl.TRANSFORM_FEEDBACK_BUFFER, 0, results);
  const error = gl.getError();
  if (error) throw new Error(`WebGL error ${error}`);
  return btoa(Array.from(results, (byte) => String.fromCharCode(byte)).join(''));
}
