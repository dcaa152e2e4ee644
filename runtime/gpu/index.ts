/** `arcbake/gpu`: distance lookups in shaders. It ships in games, so it imports only the runtime. */
export type { PackOptions } from './control-points.js';
export { type PackedSegment, packSegment } from './segment.js';
export { segmentGlsl } from './segment-glsl.js';
export { packSplines, type SplineTexture } from './texture.js';
export { splineGlsl } from './texture-glsl.js';
