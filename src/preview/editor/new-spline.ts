/** The dialog that starts a new spline, in a new file or in the selected one. */
import { composed } from '../../sources/names.js';
import { find, setText } from '../dom.js';
import { isEditablePath, STATUS } from '../protocol.js';
import { freeName } from '../source/places.js';
import type { Editor } from './editor.js';

export class NewSplineDialog {
  private readonly dialog = find<HTMLDialogElement>('#new');
  private readonly form = find<HTMLFormElement>('form', this.dialog);
  private readonly name = find<HTMLInputElement>('[name="name"]', this.form);
  private readonly path = find<HTMLInputElement>('[name="path"]', this.form);
  private readonly intoSelected = find<HTMLInputElement>('[value="selected"]', this.form);
  private readonly fault = find('.fault', this.form);
  private folder = '';
  private isPathTyped = false;

  constructor(private readonly editor: Editor) {
    this.path.oninput = () => {
      this.isPathTyped = true;
    };
    this.form.oninput = () => this.update();
    find('[type="button"]', this.form).onclick = () => this.dialog.close();
    this.form.onsubmit = (event) => {
      event.preventDefault();
      void this.submit();
    };
  }

  open(): void {
    const { library, server, file } = this.editor;
    const folders = server.offer?.folders;
    if (!folders || this.dialog.open) return;
    const path = library.selection?.path ?? '';
    // Beside the selected source, but not beside a picture, which may be in a folder that a game cannot import from.
    const isModel = !!file?.source && folders.some((folder) => path.startsWith(folder));
    this.folder = isModel ? path.slice(0, path.lastIndexOf('/') + 1) : (folders[0] ?? '');
    this.isPathTyped = false;
    this.form.reset();
    const stems = library.files.map((each) => each.path.slice(this.folder.length).split('.')[0]);
    this.name.value = freeName('path', [...stems, ...library.splines.map(({ name }) => name)]);
    find('#into').hidden = !file?.source;
    this.intoSelected.checked = !!file?.source && folders.length === 0;
    find<HTMLInputElement>('[value="3"]', this.form).checked = !!library.study?.isSpatial;
    find<HTMLInputElement>('[value="2"]', this.form).checked = !library.study?.isSpatial;
    setText(find('#selected-path'), path);
    this.update();
    this.dialog.showModal();
    this.name.select();
  }

  private update(): void {
    if (!this.isPathTyped) this.path.value = `${this.folder}${this.name.value.trim()}.spline.json`;
    this.path.disabled = this.intoSelected.checked;
    setText(this.fault, '');
  }

  private async submit(): Promise<void> {
    const { editor } = this;
    const fields = new FormData(this.form);
    const name = composed(this.name.value.trim());
    const typed = this.path.value
      .trim()
      .replaceAll('\\', '/')
      .replace(/^(\.?\/)+/, '');
    const newPath = isEditablePath(typed) ? typed : `${typed.replace(/\.json$/i, '')}.spline.json`;
    const path = this.intoSelected.checked ? (editor.file?.path ?? '') : newPath;
    const fault = name === '' ? 'The spline needs a name.' : await this.findFault(path, name);
    setText(this.fault, fault ?? '');
    if (fault) return;
    this.dialog.close();
    editor.create(path, { name, type: String(fields.get('type')), points: [] }, Number(fields.get('dimension')));
  }

  /** Asks now what the first save would be told, so that nobody draws a path that has nowhere to go. */
  private async findFault(path: string, name: string): Promise<string | undefined> {
    const { library, server } = this.editor;
    if (this.intoSelected.checked) {
      return library.splines.some((spline) => spline.name === name)
        ? 'That file has a spline of this name.'
        : undefined;
    }
    if (/\/\/|\/\.\.?\//.test(path.replace(/^(\.\.\/)+/, ''))) return 'Write the path without “//”, “.” or “..”.';
    const answer = await server.read(path);
    if (!('problem' in answer)) return 'A file of this name already exists.';
    return answer.status === STATUS.missing ? undefined : answer.problem.reason;
  }
}
