import { unknownOptions } from '../options.js';

/** The options of every bundler's plugin. */
export interface ArcbakeOptions {
  /** The largest error in position, in source units, where a source gives none. Default: 0.001. */
  tolerance?: number;
  /** The largest relative error in speed, where a source gives none. Default: 0.001, that is 0.1%. */
  speedTolerance?: number;
  /** A build warns of a `?bake` import that puts more baked bytes than this in the bundle. Default: 100,000. */
  inlineWarningBytes?: number;
}

/** A sentence for each option that is neither one of those above nor one of a plugin's `own`. */
export function optionWarnings(options: ArcbakeOptions, own: readonly string[] = []): string[] {
  const names = ['tolerance', 'speedTolerance', 'inlineWarningBytes', ...own];
  return unknownOptions(options, names).map(({ reason }) => reason);
}
