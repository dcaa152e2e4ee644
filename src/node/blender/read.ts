/** Blender's `.blend` files, which only Blender itself reads reliably. */

import { BakeError, type SourceLocation } from '../../errors.js';
import type { BlendProperties } from '../../sources/blender/data.js';
import { orient } from '../../sources/blender/orientation.js';
import { type Complaints, outlineOf } from '../../sources/blender/spline.js';
import { quote } from '../../sources/messages.js';
import type { Reader } from '../../sources/reader.js';
import { applySettings, type DrawnPath } from '../../sources/settings/apply.js';
import type { Pin } from '../../sources/settings/markers.js';
import { type Property, withBlenderBooleans } from '../../sources/settings/property.js';
import { compose, isFinitePiece, type Transform, transformPieces, transformPoint } from '../../sources/space.js';
import { cachedBlendData } from './cache.js';
import { checkSignature } from './header.js';

/** Blender's +Z is up, and glTF's +Y. Blender's glTF exporter turns models the same way. */
const TO_GLTF: Transform = [
  [1, 0, 0, 0],
  [0, 0, 1, 0],
  [0, -1, 0, 0],
];

export const readBlender: Reader = async (file, context) => {
  checkSignature(file);
  const { uses, objects, curves, scenes, warnings } = await cachedBlendData(file, context);
  const locate = (name: string): SourceLocation => ({ file: file.path, field: name || undefined });
  const warned = new Set<string>();
  const warn = (name: string, reason: string): void => {
    if (!warned.has(`${name}\0${reason}`)) context.warn({ reason, location: locate(name) });
    warned.add(`${name}\0${reason}`);
  };
  for (const { name, reason } of warnings) warn(name, reason);

  const propertiesOf = (owner: string, properties: BlendProperties): Property[] =>
    withBlenderBooleans(
      Object.entries(properties).map(([name, value]) => ({
        name,
        value,
        locate: () => locate(`${owner}[${quote(name)}]`),
      })),
    );

  const paths = uses.flatMap(({ name, matrix, object }) => {
    const { curve, properties, collection, empties } = objects[object];
    const complaints: Complaints = {
      warn: (reason) => warn(name, reason),
      fail(reason) {
        throw new BakeError(reason, locate(name));
      },
    };
    const { splines, twist } = curves[curve];
    const transform = compose(TO_GLTF, matrix);
    const pins = empties.map(
      (empty): Pin => ({
        name: empty.name,
        point: transformPoint(transform, empty.point),
        properties: () => propertiesOf(empty.name, empty.properties),
        locate: () => locate(empty.name),
      }),
    );
    return splines.flatMap((spline): DrawnPath[] => {
      const outline = outlineOf(spline, complaints);
      if (!outline) return [];
      const pieces = transformPieces(transform, outline.pieces);
      if (!pieces.every(isFinitePiece)) complaints.fail('The coordinates are too large to compute with.');
      const orientation = orient(spline, outline, twist, transform);
      return [
        {
          spline: {
            name,
            shape: { type: 'pieces', pieces },
            closed: spline.cyclic,
            ...orientation,
            locate: () => locate(name),
          },
          properties: () => propertiesOf(name, properties),
          facts: { layer: collection ?? undefined },
          pins,
        },
      ];
    });
  });
  return applySettings(
    paths,
    scenes.flatMap(({ name, properties }) => propertiesOf(name, properties)),
    context,
  );
};
