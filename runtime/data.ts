import { Extra, extra } from './extras.js';
import type { Table } from './file/flatbuffer.js';
import { readData } from './file/read.js';
import type { Spline } from './spline.js';

function read(table: Table): { value: unknown } {
  const json = readData(table);
  return { value: json ? JSON.parse(json) : undefined };
}

/**
 * The `data` that the source gives a spline, or `undefined`. Each call gives the same object, until a hot edit.
 *
 * @example
 * const waves = dataOf<{ waves: number }>(road)?.waves ?? 1;
 */
export const dataOf = <Data = unknown>(spline: Spline): Data | undefined =>
  extra(spline, Extra.Data, read).value as Data | undefined;
