// Types for the imports of arcbake's Vite plugin. List "arcbake/client" under `types` in tsconfig.json.

declare module '*?bake' {
  /** The splines of the source. On the dev server an edit updates this set, and its splines, in place. */
  const splines: import('arcbake/runtime').SplineSet;
  export default splines;

  /** Calls `listener` after each edit has been applied, and gives a function that stops it. Builds drop the call. */
  export function onUpdate(listener: () => void): () => void;
}

declare module '*?bake&url' {
  /** The URL of the baked file, for `loadSplines`. On the dev server an edit updates the sets loaded from it. */
  const url: string;
  export default url;

  /** Calls `listener` after each edit has been applied, and gives a function that stops it. Builds drop the call. */
  export function onUpdate(listener: () => void): () => void;
}
