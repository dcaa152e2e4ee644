/** Writes small glTF files by hand. */

/** A model of one node whose mesh has one primitive, with the buffer that it needs. */
export function lineModel(
  points: number[][],
  { mode = 3, indices = undefined as number[] | undefined, node = {} } = {},
) {
  const positions = Buffer.from(new Float32Array(points.flat()).buffer);
  const buffer = Buffer.concat([positions, Buffer.from(new Uint16Array(indices ?? []).buffer)]);
  const json: Record<string, ReturnType<typeof JSON.parse>> = {
    asset: { version: '2.0' },
    nodes: [{ name: 'way', mesh: 0, ...node }],
    meshes: [{ primitives: [{ mode, attributes: { POSITION: 0 }, indices: indices && 1 }] }],
    accessors: [
      { bufferView: 0, componentType: 5126, count: points.length, type: 'VEC3' },
      { bufferView: 0, byteOffset: positions.length, componentType: 5123, count: indices?.length, type: 'SCALAR' },
    ],
    bufferViews: [{ buffer: 0, byteLength: buffer.length }],
    buffers: [{ byteLength: buffer.length }],
  };
  return { json, buffer };
}

type Model = ReturnType<typeof lineModel>;

export const dataUri = (bytes: Buffer) => `data:application/octet-stream;base64,${bytes.toString('base64')}`;

export const toGltf = ({ json, buffer }: Model, uri = dataUri(buffer)) =>
  JSON.stringify({ ...json, buffers: [{ ...json.buffers[0], uri }] }, null, 1);

const word = (value: number) => Buffer.from(new Uint32Array([value]).buffer);

/** `binaryLength` may claim more than is written, for a file that is then extended. */
export function toGlb({ json, buffer }: Model, binaryLength = buffer.length) {
  const text = Buffer.from(JSON.stringify(json));
  const padded = Buffer.concat([text, Buffer.alloc(-text.length & 3, ' ')]);
  return Buffer.concat([
    ...[Buffer.from('glTF'), word(2), word(28 + padded.length + binaryLength)],
    ...[word(padded.length), Buffer.from('JSON'), padded],
    ...[word(binaryLength), Buffer.from('BIN\0'), buffer],
  ]);
}
