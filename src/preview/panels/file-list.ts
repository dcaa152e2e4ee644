/** The list of files and splines. Only the rows in view exist, so that thousands cost no more than ten. */
import { element, find } from '../dom.js';
import type { Selection } from '../model/library.js';
import { clamp, formatNumber } from '../numbers.js';
import type { FileState } from '../protocol.js';

/** A file's own row has no name. */
interface Row extends Selection {
  file: FileState;
}

/** As in the style sheet. */
const ROW_HEIGHT = 26;
/** A file with more splines than this lists them only while it is selected or searched. */
const MOST_UNFOLDED = 12;

function rowsOf(file: FileState, query: string, isSelected: boolean): Row[] {
  const { path } = file;
  const all = file.bake?.names ?? [];
  const matches = (text: string): boolean => text.toLowerCase().includes(query);
  const names = matches(path) ? (isSelected || all.length <= MOST_UNFOLDED ? all : []) : all.filter(matches);
  return matches(path) || names.length ? [{ file, path }, ...names.map((name) => ({ file, path, name }))] : [];
}

function fileRow({ path, error, bake }: FileState, isUnsaved: boolean): HTMLElement {
  const row = element('div', 'file', element('span', '', element('bdi', '', path)));
  const count = bake?.names.length ?? 0;
  if (isUnsaved) row.append(element('small', 'badge error', 'not saved'));
  else if (error) row.append(element('small', 'badge error', 'error'));
  else if (bake?.warnings.length) row.append(element('small', 'badge warning', 'warning'));
  if (count > MOST_UNFOLDED) row.append(element('small', '', formatNumber(count)));
  return row;
}

export class FileList {
  readonly filter = find<HTMLInputElement>('#filter');
  private readonly list = find('#list');
  private readonly content = find('#rows');
  private files: readonly FileState[] = [];
  private selection?: Selection;
  private rows: Row[] = [];
  private current = -1;
  private unsaved: readonly string[] = [];

  constructor(private readonly onSelect: (selection: Selection) => void) {
    this.list.addEventListener('scroll', () => this.draw());
    new ResizeObserver(() => this.draw()).observe(this.list);
    // Rows are replaced as the list changes, perhaps between a press and its release, so go by place.
    this.list.addEventListener('mousedown', ({ clientY, target, button }) => {
      if (target === this.list || button !== 0) return;
      this.choose(this.rows[Math.floor((clientY - this.content.getBoundingClientRect().top) / ROW_HEIGHT)]);
    });
    this.filter.addEventListener('input', () => {
      this.list.scrollTop = 0;
      this.show(this.files, this.selection);
    });
    this.filter.addEventListener('keydown', ({ key }) => {
      if (key === 'Enter' && this.current < 0) this.step(1);
      if (key === 'Enter' || key === 'Escape') this.list.focus();
    });
  }

  show(files: readonly FileState[], selection: Selection | undefined): void {
    const hasMoved = selection?.path !== this.selection?.path || selection?.name !== this.selection?.name;
    const query = this.filter.value.trim().toLowerCase();
    this.files = files;
    this.selection = selection;
    this.rows = files.flatMap((file) => rowsOf(file, query, file.path === selection?.path));
    this.current = this.rows.findIndex(
      ({ file, path, name }) => path === selection?.path && (name === selection.name || !file.bake),
    );
    this.content.style.height = `${this.rows.length * ROW_HEIGHT}px`;
    if (hasMoved && this.current >= 0) {
      const { list } = this;
      const top = this.current * ROW_HEIGHT;
      list.scrollTop = clamp(list.scrollTop, top + 2 * ROW_HEIGHT - list.clientHeight, top - ROW_HEIGHT);
    }
    this.draw();
  }

  markUnsaved(paths: readonly string[]): void {
    if (paths.join('\n') === this.unsaved.join('\n')) return;
    this.unsaved = paths;
    this.draw();
  }

  /** Selects the next or previous spline. A file with none on show counts as one. */
  step(direction: 1 | -1): void {
    const { rows } = this;
    const isHeading = (i: number): boolean => rows[i]?.name === undefined && rows[i + 1]?.name !== undefined;
    let next = this.current + direction;
    while (isHeading(next)) next += direction;
    this.choose(rows[next]);
  }

  stepFile(direction: 1 | -1): void {
    const files = this.rows.filter(({ name }) => name === undefined);
    this.choose(files[files.findIndex(({ path }) => path === this.selection?.path) + direction]);
  }

  private choose(row: Row | undefined): void {
    if (!row) return;
    const next = this.rows[this.rows.indexOf(row) + 1];
    const selection = { path: row.path, name: row.name ?? next?.name ?? row.file.bake?.names[0] };
    // At once, so that a second key press within the same frame steps on from here.
    this.show(this.files, selection);
    this.onSelect(selection);
  }

  private draw(): void {
    const { list } = this;
    const first = Math.max(Math.floor(list.scrollTop / ROW_HEIGHT) - 4, 0);
    const inView = this.rows.slice(first, first + Math.ceil(list.clientHeight / ROW_HEIGHT) + 8);
    this.content.replaceChildren(
      ...inView.map(({ file, path, name }, offset) => {
        const index = first + offset;
        const row =
          name === undefined
            ? fileRow(file, this.unsaved.includes(path))
            : element('div', 'spline', element('span', '', name));
        Object.assign(row, { id: `row-${index}`, role: 'option', title: name ?? path });
        row.ariaSelected = String(index === this.current);
        row.style.top = `${index * ROW_HEIGHT}px`;
        return row;
      }),
    );
    list.setAttribute('aria-activedescendant', `row-${this.current}`);
  }
}
