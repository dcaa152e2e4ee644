/** Below `base`, the dev server serves baked bytes at `@arcbake/<key>/<name>.arcb`. */
export const ASSET_FOLDER = '@arcbake';

const ASSET_URL = new RegExp(`/${ASSET_FOLDER}/([\\da-f]+)/[\\w-]+\\.arcb(?:\\?|$)`);

/** The key of the source that a URL serves, if it is one of those. */
export function assetKey(url: string): string | undefined {
  return ASSET_URL.exec(url)?.[1];
}
