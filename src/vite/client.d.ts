// Types for the imports that arcbake's plugins answer. List "arcbake/client" under `types` in tsconfig.json.

declare module '*?bake' {
  /** The splines of the source. On Vite's dev server an edit updates this set, and its splines, in place. */
  const splines: import('arcbake/runtime').SplineSet;
  export default splines;

  /** Calls `listener` after each edit has been applied, and gives a function that stops it. Builds drop the call. */
  export function onUpdate(listener: () => void): () => void;
}

declare module '*?bake&url' {
  /** The URL of the baked file, for `loadSplines`. On Vite's dev server an edit updates the sets loaded from it. */
  const url: string;
  export default url;

  /** Calls `listener` after each edit has been applied, and gives a function that stops it. Builds drop the call. */
  export function onUpdate(listener: () => void): () => void;
}

// The order in which Vite suggests it, for a file in `public`.
declare module '*?url&bake' {
  export { default, onUpdate } from '*?bake&url';
}
