/** Runs in the page before the game. Takes over its clock, and looks into its scene by three.js's hook for devtools. */
export function instrument() {
  const FRAME_MS = 50;
  let now = 0;
  const waiting = [];
  globalThis.requestAnimationFrame = (callback) => waiting.push(callback);

  let scene = null;
  let camera = null;
  let renderer = null;
  let draw = null;
  globalThis.__THREE_DEVTOOLS__ = new EventTarget();
  __THREE_DEVTOOLS__.addEventListener('observe', ({ detail }) => {
    if (!detail.isWebGLRenderer) return;
    renderer = detail;
    draw = renderer.render.bind(renderer);
    // Drawing in software is slow, so only the last frame of each run is drawn.
    renderer.render = (...view) => {
      [scene, camera] = view;
    };
  });

  const text = (id) => document.getElementById(id).textContent;
  const player = () => scene.children.find((child) => child.follower);
  const traffic = () => scene.children.find((child) => child.crowd).children[0];
  const trafficAt = (index) => [...traffic().instanceMatrix.array.slice(16 * index + 12, 16 * index + 15)];
  const crowd = () => scene.children.find((child) => child.material?.isShaderMaterial);

  function frame() {
    now += FRAME_MS;
    for (const callback of waiting.splice(0)) callback(now);
    const { position, quaternion, offset } = player();
    return {
      cars: [[...position], ...Array.from({ length: traffic().count }, (_, index) => trafficAt(index))],
      camera: [...camera.position],
      offset,
      // The height of the car's left axis: negative when it leans to the left.
      lean: position.clone().set(1, 0, 0).applyQuaternion(quaternion).y,
      speed: Number(text('speed')),
      streak: Number(text('streak')),
      lap: text('lap'),
      best: text('best'),
      news: text('news'),
    };
  }

  globalThis.game = {
    player,
    crowd,
    play(seconds) {
      const frames = Array.from({ length: Math.round((1000 * seconds) / FRAME_MS) }, frame);
      draw(scene, camera);
      return frames;
    },

    /** The pixels that the crowd covers when it is drawn alone. */
    crowdPixels() {
      draw(crowd(), camera);
      const gl = renderer.getContext();
      const { width, height } = gl.canvas;
      const pixels = new Uint8Array(4 * width * height);
      gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
      return Array.from({ length: width * height }, (_, pixel) => pixel).filter((pixel) => pixels[4 * pixel]);
    },

    survey() {
      const [{ geometry }] = scene.getObjectByName('road').children;
      geometry.computeBoundingBox();
      return { roadTop: geometry.boundingBox.max.y, objects: scene.children.length };
    },
  };
}
