/** Thousands of runners in one draw call. Each frame the CPU sends the time, and the shader does the rest. */
import { packSplines, splineGlsl } from 'arcbake/gpu';
import type { SplineSet } from 'arcbake/runtime';
import {
  CylinderGeometry,
  DataTexture,
  FloatType,
  InstancedBufferAttribute,
  InstancedBufferGeometry,
  Mesh,
  RGBAFormat,
  ShaderMaterial,
  SphereGeometry,
} from 'three';
import { mergeGeometries, mergeVertices } from 'three/addons/utils/BufferGeometryUtils.js';
import { FOOTPATH_WIDTH } from './road.js';

const RUNNERS = 3000;

const vertexShader = /* glsl */ `
  ${splineGlsl}
  uniform highp sampler2D routes;
  uniform int routeCount;
  uniform float time;
  // Four random numbers for each runner: head start, side of the path, speed and shirt.
  in vec4 dice;
  out vec3 tint;
  const vec3 SHIRTS[5] = vec3[](
    vec3(1.0, 0.36, 0.3), vec3(1.0, 0.8, 0.25), vec3(0.25, 0.7, 0.95), vec3(0.98), vec3(0.5, 0.4, 0.9));

  void main() {
    int route = gl_InstanceID % routeCount;
    float travelled = dice.x * arcbakeLength(routes, route) + (2.5 + 3.0 * dice.z) * time;
    vec3 point, forward;
    arcbakeLookup(routes, route, travelled, point, forward);

    vec3 up = vec3(0.0, 1.0, 0.0);
    vec3 left = cross(up, forward);
    float side = (dice.y - 0.5) * ${(FOOTPATH_WIDTH - 1).toFixed(1)};
    vec3 stride = vec3(side, 0.3 * abs(sin(2.0 * travelled)), 0.15 * position.y);
    point += mat3(left, up, forward) * (position + stride);
    gl_Position = projectionMatrix * viewMatrix * vec4(point, 1.0);

    vec3 shirt = SHIRTS[int(4.99 * dice.w)];
    vec3 skin = mix(vec3(1.0, 0.82, 0.68), vec3(0.45, 0.3, 0.22), fract(17.0 * dice.w));
    tint = position.y > 1.25 ? skin : shirt * (0.5 + 0.42 * position.y + 0.3 * position.x);
  }`;

const fragmentShader = /* glsl */ `
  in vec3 tint;
  void main() { gl_FragColor = vec4(tint, 1.0); }`;

function buildRunners(): InstancedBufferGeometry {
  const body = new CylinderGeometry(0.32, 0.14, 1.2, 4, 1).translate(0, 0.6, 0);
  const head = new SphereGeometry(0.26, 4, 3).translate(0, 1.5, 0);
  // The shader runs once for each vertex, so share all that can be shared.
  const runner = mergeVertices(mergeGeometries([body, head]).deleteAttribute('normal').deleteAttribute('uv'));
  const runners = new InstancedBufferGeometry().setIndex(runner.index);
  runners.instanceCount = RUNNERS;
  return runners
    .setAttribute('position', runner.attributes.position)
    .setAttribute('dice', new InstancedBufferAttribute(new Float32Array(4 * RUNNERS).map(Math.random), 4));
}

export class Runners extends Mesh<InstancedBufferGeometry, ShaderMaterial> {
  constructor(routes: SplineSet) {
    const uniforms = { routes: { value: null }, routeCount: { value: 0 }, time: { value: 0 } };
    super(buildRunners(), new ShaderMaterial({ uniforms, vertexShader, fragmentShader }));
    // three.js cannot know where the shader will put them.
    this.frustumCulled = false;
    this.follow(routes);
  }

  follow(routes: SplineSet): void {
    const { uniforms } = this.material;
    const { data, width, height } = packSplines(routes);
    uniforms.routes.value?.dispose();
    uniforms.routes.value = new DataTexture(data, width, height, RGBAFormat, FloatType);
    uniforms.routes.value.needsUpdate = true;
    uniforms.routeCount.value = routes.names.length;
  }

  advance(seconds: number): void {
    this.material.uniforms.time.value += seconds;
  }
}
