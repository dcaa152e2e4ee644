/** The JSON Schema of the source format, which ships as schema/spline.schema.json. */
import { splineList } from './describe.js';
import { pointSchema } from './points.js';
import type { Schema } from './rules.js';
import { settings } from './settings.js';
import { SPLINE_TYPES, TYPE_NAMES } from './spline-types.js';

function mapValues<T>(record: Record<string, T>, convert: (value: T) => unknown): Schema {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, convert(value)]));
}

/** Uses draft 7, which editors support best, and conditions, so that they complain only of the type in hand. */
export function sourceSchema(): Schema {
  const types = Object.entries(SPLINE_TYPES);
  const type = {
    description: 'The kind of curve.',
    enum: TYPE_NAMES,
    enumDescriptions: types.map(([, { description }]) => description),
  };
  const spline = {
    type: 'object',
    properties: { type, ...mapValues(settings, ({ schema }) => schema) },
    required: ['type'],
    allOf: types.map(([name, { rules, required }]) =>
      conditional(
        { properties: { type: { const: name } }, required: ['type'] },
        {
          properties: { type: true, ...mapValues(rules, ({ schema }) => schema), ...mapValues(settings, () => true) },
          ...(required.length > 0 ? { required } : { anyOf: [{ required: ['file'] }, { required: ['select'] }] }),
          additionalProperties: false,
        },
      ),
    ),
  };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'arcbake spline source',
    description: 'One spline, or a list of them under "splines".',
    allowComments: true,
    allowTrailingCommas: true,
    ...conditional({ required: ['splines'] }, splineList.schema),
    else: { $ref: '#/definitions/spline' },
    definitions: { spline, point: pointSchema },
  };
}

const conditional = (condition: Schema, then: Schema): Schema => ({ if: condition, then });
