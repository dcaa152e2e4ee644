/** Reads numbers from a glTF file's buffers. Only the bytes that hold them are fetched. */
import { MAX_FILE_BYTES, MAX_SEGMENTS } from '../../limits.js';
import { type Field, isObject } from '../field.js';
import { quote, TOO_MANY_SEGMENTS, tooLarge } from '../messages.js';
import { type Bytes, bytesOf, type ReadContext, type SourceFile } from '../reader.js';
import { percentDecoded, refuseLfsPointer } from '../text.js';
import { type Container, decodedBase64 } from './container.js';

interface Component {
  size: number;
  /** The value that stands for 1 in a normalised accessor. */
  largest?: number;
  read(view: DataView, offset: number): number;
}

const COMPONENTS = new Map<unknown, Component>([
  [5120, { size: 1, largest: 0x7f, read: (view, at) => view.getInt8(at) }],
  [5121, { size: 1, largest: 0xff, read: (view, at) => view.getUint8(at) }],
  [5122, { size: 2, largest: 0x7fff, read: (view, at) => view.getInt16(at, true) }],
  [5123, { size: 2, largest: 0xffff, read: (view, at) => view.getUint16(at, true) }],
  [5125, { size: 4, largest: 0xffffffff, read: (view, at) => view.getUint32(at, true) }],
  [5126, { size: 4, read: (view, at) => view.getFloat32(at, true) }],
]);

const WIDTHS = { SCALAR: 1, VEC3: 3 };

/** Gives the numbers of the element at an index. */
export type Elements = (index: number) => number[];

/** A count, an offset or an index. */
export function wholeNumber(field: Field, otherwise?: number): number {
  if (!field.isGiven && otherwise !== undefined) return otherwise;
  return Number.isSafeInteger(field.value) && Number(field.value) >= 0
    ? Number(field.value)
    : field.expected('a whole number');
}

/** What an index refers to, in one of the file's lists. */
export function referred(index: Field, list: string): Field {
  const item = index.root.get(list).get(wholeNumber(index));
  return isObject(item.value) ? item : index.fail(`There is no item ${index.value} in ${quote(list)}.`);
}

export function componentOf(holder: Field): Component {
  const type = holder.get('componentType');
  return COMPONENTS.get(type.value) ?? type.expected('a component type, such as 5126');
}

/** The extension that an accessor's bytes cannot be read without, if there is one. */
export function compressionOf(accessor: Field): string | undefined {
  const index = accessor.get('bufferView');
  const extensions = index.isGiven ? referred(index, 'bufferViews').get('extensions').value : undefined;
  const name = Object.keys(extensions ?? {}).find((key) => key.endsWith('_meshopt_compression'));
  const required = accessor.root.get('extensionsRequired').value;
  return Array.isArray(required) && required.includes(name) ? name : undefined;
}

export class Accessors {
  private readonly buffers = new Map<unknown, Bytes>();
  private bytesRead = 0;

  constructor(
    private readonly container: Container,
    private readonly file: SourceFile,
    private readonly context: ReadContext,
  ) {}

  /** Fetches the elements of an accessor from `first` up to `end`, which is not included. */
  async read(accessor: Field, type: keyof typeof WIDTHS, first: number, end: number): Promise<Elements> {
    if (accessor.get('type').value !== type) accessor.get('type').expected(quote(type));
    const [component, width] = [componentOf(accessor), WIDTHS[type]];
    const stored: Elements = accessor.get('bufferView').isGiven
      ? await this.fetch(accessor, component, width, first, end)
      : () => new Array(width).fill(0);
    const changed = await this.sparseElements(accessor.get('sparse'), component, width);
    const raw: Elements = (index) => changed.get(index) ?? stored(index);
    const { largest } = component;
    if (!largest || accessor.get('normalized').value !== true) return raw;
    return (index) => raw(index).map((value) => Math.max(value / largest, -1));
  }

  /** A sparse accessor lists the elements that differ from those in its buffer view. */
  private async sparseElements(sparse: Field, component: Component, width: number): Promise<Map<number, number[]>> {
    if (!sparse.isGiven) return new Map();
    const count = wholeNumber(sparse.get('count'));
    const indices = await this.fetch(sparse.get('indices'), componentOf(sparse.get('indices')), 1, 0, count);
    const values = await this.fetch(sparse.get('values'), component, width, 0, count);
    if (count > 2 * MAX_SEGMENTS) sparse.fail(TOO_MANY_SEGMENTS);
    return new Map(Array.from({ length: count }, (_, index) => [indices(index)[0], values(index)]));
  }

  /** `holder` has a `bufferView`, and perhaps a `byteOffset` within it. */
  private async fetch(
    holder: Field,
    component: Component,
    width: number,
    first: number,
    end: number,
  ): Promise<Elements> {
    const view = referred(holder.get('bufferView'), 'bufferViews');
    const elementSize = width * component.size;
    const stride = wholeNumber(view.get('byteStride'), 0) || elementSize;
    if (stride < elementSize)
      view.get('byteStride').fail(`This stride is less than the ${elementSize} bytes of an element.`);
    const start = wholeNumber(holder.get('byteOffset'), 0) + first * stride;
    const length = end > first ? (end - first - 1) * stride + elementSize : 0;
    if (start + length > wholeNumber(view.get('byteLength'))) holder.fail('This runs past the end of its buffer view.');
    this.bytesRead += length;
    if (this.bytesRead > MAX_FILE_BYTES) holder.fail(tooLarge("The data of this model's lines"));

    const buffer = await this.buffer(view.get('buffer'));
    const offset = wholeNumber(view.get('byteOffset'), 0) + start;
    const bytes = offset <= buffer.size ? await buffer.read(offset, length) : undefined;
    if (bytes?.length !== length) {
      return view.fail(`This runs past the end of its buffer, which has ${buffer.size} bytes. Is the file cut short?`);
    }
    const data = new DataView(bytes.buffer, bytes.byteOffset, length);
    const axes = Array.from({ length: width }, (_, axis) => axis * component.size);
    return (index) => axes.map((at) => component.read(data, (index - first) * stride + at));
  }

  private async buffer(index: Field): Promise<Bytes> {
    const buffer = this.buffers.get(index.value) ?? (await this.open(referred(index, 'buffers')));
    this.buffers.set(index.value, buffer);
    return buffer;
  }

  private async open(buffer: Field): Promise<Bytes> {
    const field = buffer.get('uri');
    if (!field.isGiven)
      return this.container.binary ?? buffer.fail('This buffer has no "uri", and the file has no binary chunk.');
    const uri = field.text();
    if (/^data:/i.test(uri)) {
      const text = /;base64,(.*)/s.exec(uri)?.[1] ?? field.fail('An embedded buffer must be in base64.');
      if (/^#\d+$/.test(text) && this.container.embedded[Number(text.slice(1))]) {
        return decodedBase64(this.container.embedded[Number(text.slice(1))]);
      }
      if (/[^\w+/=-]/.test(text)) field.fail('This embedded buffer is not valid base64.');
      return decodedBase64(bytesOf({ path: '', bytes: new TextEncoder().encode(text) }));
    }
    if (/^[a-z][a-z\d+.-]+:/i.test(uri))
      field.fail(`${quote(uri)} is a URL, and nothing is ever fetched. Use a local copy.`);
    // A URI should have %20 for a space, but some exporters write the file's name as it is.
    const file = (await this.context.open(percentDecoded(uri), this.file)) ?? (await this.context.open(uri, this.file));
    if (!file) return field.fail(`The buffer ${quote(uri)} was not found.`);
    refuseLfsPointer(file);
    return bytesOf(file);
  }
}
