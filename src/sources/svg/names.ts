/** The names that designers gave, recovered from the forms in which their editors save them. */
import type { XmlElement } from '../xml.js';

/** Editors keep the designer's own words here, and an escaped or made-up form in `id`. */
const LABELS = ['inkscape:label', 'serif:id', 'data-name'];

/** Illustrator signs its files in a comment, which may come after a long style sheet. */
const ILLUSTRATOR = /Generator: Adobe Illustrator|^.{0,1000}Adobe Illustrator/s;

/** Older Inkscape fills in a label of `#` and the id, and leaves it there when the id is changed. */
const STALE_LABEL = /^#[a-z_][\w.-]*$/i;

/** The ids that Inkscape makes up for groups. */
const MADE_UP_ID = /^g\d+(-\d+)*$/;

function labelOf(element: XmlElement, key: string): string | undefined {
  const label = element.get(key)?.trim();
  return key === 'inkscape:label' && element.get('id') && STALE_LABEL.test(label ?? '') ? undefined : label;
}

export const isMadeUp = (name: string): boolean => MADE_UP_ID.test(name);

/** Gives the name of an element of the file whose text this is, or `''` if it has none. */
export function namesIn(text: string): (element: XmlElement) => string {
  const decode = ILLUSTRATOR.test(text) ? fromIllustrator : fromFigma;
  const names = new Map<XmlElement, string>();
  return (element) => {
    const name =
      names.get(element) ??
      LABELS.map((key) => labelOf(element, key)).find(Boolean) ??
      decode(element.get('id') ?? '').trim();
    names.set(element, name);
    return name;
  };
}

/** `1st_lap` is saved as `_x31_st_x5F_lap`, and a repeated name with a long number after it. */
function fromIllustrator(id: string): string {
  return id
    .replace(/_\d{32,64}_$/, '')
    .replace(/_x([\dA-F]{2,4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** Figma saves each byte of a name's UTF-8 as a character. Real Latin-1 words are all but never valid UTF-8. */
function fromFigma(id: string): string {
  if (!/[\x80-\xff]/.test(id) || /[\u0100-\uffff]/.test(id)) return id;
  const decoded = new TextDecoder().decode(Uint8Array.from(id, (character) => character.charCodeAt(0)));
  return decoded.includes('\ufffd') ? id : decoded;
}
