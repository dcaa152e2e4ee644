import type { SplineReport } from '../baker/report/types.js';
import { printable } from '../printable.js';
import { percent, roundUp, significant } from './format.js';
import { paint, print } from './terminal.js';

export interface Column<Row> {
  title: string;
  cell(row: Row): string | number;
  /** Numbers line up on the right, which is the default. */
  isText?: boolean;
}

/** Rounded up, so that what is shown is still a bound. */
const showBound = (bound: number, show: (value: number) => string): string =>
  bound < Infinity ? show(roundUp(bound, 2)) : 'none';

/** What both `bake` and `inspect` say of a spline. */
export const SPLINE_COLUMNS: Column<SplineReport>[] = [
  { title: 'Spline', cell: (spline) => spline.name, isText: true },
  { title: 'Length', cell: (spline) => significant(spline.length, 6) },
  { title: 'Segments', cell: (spline) => spline.segments },
  { title: 'Spans', cell: (spline) => spline.spans },
  { title: 'Bytes', cell: (spline) => spline.bytes },
  { title: 'Distance error', cell: (spline) => significant(spline.distanceError, 2) },
  { title: 'Distance bound', cell: (spline) => showBound(spline.distanceBound, String) },
  { title: 'Speed error', cell: (spline) => percent(spline.speedError) },
  { title: 'Speed bound', cell: (spline) => showBound(spline.speedBound, percent) },
];

/** A long table is printed a page at a time, so that memory does not grow with it. */
const ROWS_A_PAGE = 500;

/** One very long name sticks out, and does not push every row apart. */
const MAX_COLUMN_WIDTH = 60;

export class Table<Row> {
  #page: string[][] = [];

  constructor(private readonly columns: Column<Row>[]) {}

  add(row: Row): void {
    this.#page.push(this.columns.map((column) => printable(String(column.cell(row)))));
    if (this.#page.length === ROWS_A_PAGE) this.flush();
  }

  flush(): void {
    if (this.#page.length === 0) return;
    const rows = [this.columns.map(({ title }) => title), ...this.#page];
    const widths = this.columns.map((_, index) =>
      Math.min(Math.max(...rows.map((row) => widthOf(row[index]))), MAX_COLUMN_WIDTH),
    );
    const align = (cell: string, index: number): string => {
      const padding = ' '.repeat(Math.max(widths[index] - widthOf(cell), 0));
      return this.columns[index].isText ? cell + padding : padding + cell;
    };
    const [heading, ...lines] = rows.map((row) => row.map(align).join('  ').trimEnd());
    print([paint('bold', heading), ...lines].join('\n'));
    this.#page = [];
  }
}

const NO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/gu;
const DOUBLE_WIDTH = /[\p{Ideographic}\p{Emoji_Presentation}\u3000-\u30ff\uac00-\ud7a3\uff01-\uff60]/gu;

/** How many terminal columns some text takes, near enough for names in any script. */
export function widthOf(text: string): number {
  return [...text.replace(NO_WIDTH, '').replace(DOUBLE_WIDTH, '..')].length;
}
