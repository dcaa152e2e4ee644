// Runs in the browser. Each scene drives a snippet from docs/engines.md by the engine's own clock, and reads the
// result from the matrix that the engine draws with, which is stale unless the engine has noticed the writes.

import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import '@babylonjs/core/Shaders/default.fragment.js';
import '@babylonjs/core/Shaders/default.vertex.js';
import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { Scene } from '@babylonjs/core/scene.js';
import { readSplines } from 'arcbake/runtime';
import Phaser from 'phaser';
import { Application, Sprite, Texture } from 'pixi.js';
import {
  BoxGeometry,
  InstancedMesh,
  Matrix4,
  MeshBasicMaterial,
  Object3D,
  OrthographicCamera,
  PerspectiveCamera,
  WebGLRenderer,
} from 'three';
import { follow as followInBabylon } from './Babylon.ts';
import { buildRoad as roadInBabylon } from './Babylon-road.js';
import { convoyMaterial } from './convoy.js';
import { follow as followInPhaser } from './Phaser.ts';
import { follow as followInPixi } from './Pixi.ts';
import { follow as followInThree } from './three.ts';
import { buildRoad as roadInThree } from './three-road.js';

const pose3d = (m) => ({ position: [m[12], m[13], m[14]], y: [m[4], m[5], m[6]], z: [m[8], m[9], m[10]] });
const pose2d = ({ a, b, tx, ty }) => ({ position: [tx, ty], x: [a, b] });

function inThree(object, spline, speed) {
  const update = followInThree(object, spline, speed);
  return (milliseconds) => {
    update(milliseconds / 1000);
    object.updateMatrixWorld();
    const fromEuler = new Matrix4().makeRotationFromEuler(object.rotation);
    return { ...pose3d(object.matrixWorld.elements), eulerZ: pose3d(fromEuler.elements).z };
  };
}

const scenes = {
  threeModel: (spline, speed) => inThree(new Object3D(), spline, speed),
  threeCamera: (spline, speed) => inThree(new PerspectiveCamera(), spline, speed),

  babylon(spline, speed) {
    const engine = new NullEngine();
    const scene = new Scene(engine);
    new FreeCamera('camera', Vector3.Zero(), scene);
    const box = CreateBox('box', {}, scene);
    followInBabylon(box, spline, speed);
    return (milliseconds) => {
      engine.getDeltaTime = () => milliseconds;
      scene.render();
      return pose3d(box.worldMatrixFromCache.m);
    };
  },

  async phaser(spline, speed) {
    const scene = await new Promise((resolve) => {
      const config = { type: Phaser.CANVAS, width: 8, height: 8, banner: false, audio: { noAudio: true } };
      new Phaser.Game({
        ...config,
        scene: {
          create() {
            resolve(this);
          },
        },
      });
    });
    const sprite = scene.add.sprite(0, 0, '__DEFAULT');
    followInPhaser(sprite, spline, speed);
    return (milliseconds) => {
      scene.game.loop.stop();
      scene.game.step(0, milliseconds);
      return pose2d(sprite.getWorldTransformMatrix());
    };
  },

  async pixi(spline, speed) {
    const app = new Application();
    await app.init({ width: 8, height: 8, autoStart: false });
    const sprite = app.stage.addChild(new Sprite(Texture.WHITE));
    let now = 0;
    app.ticker.update(now);
    followInPixi(sprite, spline, app.ticker, speed);
    return (milliseconds) => {
      now += milliseconds;
      app.ticker.update(now);
      return pose2d(sprite.worldTransform);
    };
  },
};

globalThis.play = async ({ scene, bytes, speed, frames, milliseconds }) => {
  const step = await scenes[scene](readSplines(Uint8Array.from(bytes)).get(), speed);
  return Array.from({ length: frames }, () => step(milliseconds));
};

/** Draws the snippet from docs/gpu.md, a unit to a pixel, and gives the lit pixels as [x, y]. */
globalThis.drawConvoy = ({ bytes, time, count, size }) => {
  const renderer = new WebGLRenderer();
  renderer.setSize(size, size);
  const mesh = new InstancedMesh(new BoxGeometry(), convoyMaterial(readSplines(Uint8Array.from(bytes))), count);
  mesh.frustumCulled = false;
  mesh.material.uniforms.time.value = time;
  renderer.render(mesh, new OrthographicCamera(0, size, size, 0, -1, 1));
  const gl = renderer.getContext();
  const pixels = new Uint8Array(4 * size * size);
  gl.readPixels(0, 0, size, size, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  const lit = Array.from({ length: size * size }, (_, pixel) => pixel).filter((pixel) => pixels[4 * pixel]);
  return lit.map((pixel) => [pixel % size, Math.floor(pixel / size)]);
};

function isMiddleWhite(gl) {
  const pixel = new Uint8Array(4);
  gl.readPixels(4, 4, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
  return pixel[0] > 200;
}

/** Whether a road through the origin shows from a height, with the engine's usual culling of back faces. */
globalThis.showsRoad = async ({ engine, bytes, height, isRightHanded }) => {
  const spline = readSplines(Uint8Array.from(bytes)).get();
  const canvas = Object.assign(document.createElement('canvas'), { width: 8, height: 8 });
  if (engine === 'three') {
    const renderer = new WebGLRenderer({ canvas });
    const camera = new PerspectiveCamera(10);
    camera.position.set(1, height, 0);
    camera.lookAt(0, 0, 0);
    renderer.render(roadInThree(spline, new MeshBasicMaterial()), camera);
    return isMiddleWhite(renderer.getContext());
  }
  const scene = Object.assign(new Scene(new Engine(canvas)), { useRightHandedSystem: isRightHanded });
  new FreeCamera('camera', new Vector3(1, height, 0), scene).setTarget(Vector3.Zero());
  const material = new StandardMaterial('white', scene);
  material.emissiveColor.set(1, 1, 1);
  roadInBabylon(spline, scene).material = material;
  await scene.whenReadyAsync();
  scene.render();
  return isMiddleWhite(canvas.getContext('webgl2'));
};
