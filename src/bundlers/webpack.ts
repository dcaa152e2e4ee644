/** `arcbake/webpack` and `arcbake/rspack`: import a spline source with `?bake` or `?bake&url`. */
export type { ArcbakeOptions } from './options.js';
export { webpackPlugin as default } from './webpack-plugin.js';
