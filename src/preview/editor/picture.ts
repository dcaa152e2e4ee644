/** Loads a picture from the watched folders. */

export interface Picture {
  image: HTMLImageElement;
  /** In its own pixels. */
  width: number;
  height: number;
}

/** The browser keeps an image by its address, so each load gets a new one. */
let loads = 0;

/** An SVG with no size of its own would get the browser's default. That of its `viewBox` lines it up with its own paths. */
function sizeOfViewBox(svg: string): number[] {
  const root = svg.replace(/<!--.*?-->/gs, '').match(/<(?:\w+:)?svg\s[^>]*>/)?.[0] ?? '';
  const attribute = (name: string): string =>
    root.match(new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`))?.[1].trim() ?? '';
  if ([attribute('width'), attribute('height')].some((length) => /^[\d.]+[a-z]*$/i.test(length))) return [];
  const size = attribute('viewBox')
    .split(/[\s,]+/)
    .slice(2)
    .map(Number);
  return size.length === 2 && size.every((side) => side > 0) ? size : [];
}

/** Rejects if the picture cannot be read. */
export async function loadPicture(path: string): Promise<Picture> {
  const image = new Image();
  image.src = `picture?${new URLSearchParams({ path, load: String(++loads) })}`;
  await image.decode();
  const svg = /\.svg$/i.test(path) ? await (await fetch(image.src)).text() : '';
  const [width = image.naturalWidth, height = image.naturalHeight] = sizeOfViewBox(svg);
  return { image, width, height };
}
