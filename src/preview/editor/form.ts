/** Shows rows of controls. They are described afresh at each change, and their elements last while their shape does. */
import { element } from '../dom.js';
import { ImpossibleEdit } from '../source/entry.js';

interface Labelled {
  /** For assistive technology. No two controls of a form share one. */
  label: string;
  /** What is written beside it, if not the label. */
  caption?: string;
}

interface TextControl extends Labelled {
  kind: 'text';
  value: string;
  placeholder?: string;
  set(text: string): void;
}

export type Control =
  | TextControl
  | (Labelled & { kind: 'check'; value: boolean; set(value: boolean): void })
  | (Labelled & { kind: 'choice'; value: string; options: [value: string, text: string][]; set(value: string): void })
  | (Labelled & { kind: 'button'; set(): void })
  | (Labelled & { kind: 'heading' | 'note' | 'caption' });

export type Row = Control[];

export const heading = (label: string): Control => ({ kind: 'heading', label });
export const note = (label: string): Row => [{ kind: 'note', label }];
export const button = (label: string, set: () => void, caption?: string): Control => ({
  kind: 'button',
  label,
  caption,
  set,
});

/** A decimal comma is taken, since that is what many keypads type. */
function readNumber(text: string): number {
  if (/^[-−+]?[1-9]\d{0,2},\d{3}$/.test(text.trim())) {
    throw new ImpossibleEdit(`That could be two numbers. Type ${text.replace(',', '')} or ${text.replace(',', '.')}.`);
  }
  const value = Number(text.replace(',', '.').replace('−', '-'));
  if (text.trim() === '' || !Number.isFinite(value)) throw new ImpossibleEdit('Type a number, such as 12 or -0.5.');
  return value;
}

export function numberField(label: string, value: number, set: (value: number) => void, caption?: string): Control {
  return { kind: 'text', label, caption, value: String(value), set: (text) => set(readNumber(text)) };
}

/** A number that may be left out, in which case the placeholder shows. */
export function optionalField(
  label: string,
  value: number | undefined,
  set: (value: number | undefined) => void,
  { caption, placeholder = 'none' }: { caption?: string; placeholder?: string } = {},
): Control {
  const read = (text: string): void => set(text.trim() === '' ? undefined : readNumber(text));
  return { kind: 'text', label, caption, placeholder, value: String(value ?? ''), set: read };
}

const shapeOf = (control: Control): unknown => [
  control.kind,
  control.label,
  control.caption,
  control.kind === 'choice' && control.options,
];

function inputFor(control: Control): HTMLElement {
  const { kind, label, caption = label } = control;
  if (kind === 'heading') return element('h2', '', label);
  if (kind === 'note' || kind === 'caption') return element('p', kind, label);
  let input: HTMLElement;
  if (control.kind === 'choice') {
    input = element(
      'select',
      '',
      ...control.options.map(([value, text]) => Object.assign(element('option', '', text), { value })),
    );
  } else if (kind === 'button') input = element('button', 'plain', caption);
  else input = Object.assign(element('input', ''), { type: kind === 'check' ? 'checkbox' : 'text', spellcheck: false });
  return Object.assign(input, { ariaLabel: label }, caption !== label && { title: label });
}

/** Setting a field to what it holds already costs a layout, and loses the selection in it. */
function assignChanged(input: HTMLInputElement, values: Partial<HTMLInputElement>): void {
  for (const [key, value] of Object.entries(values)) {
    if (input[key as keyof HTMLInputElement] !== value) Object.assign(input, { [key]: value });
  }
}

export class Form {
  private controls: Control[] = [];
  private inputs: HTMLElement[] = [];
  private shape = '';
  private isTyping = false;

  /** `attempt` runs each control's action. `onTyping` hears when a field begins or ceases to hold text that is not entered. */
  constructor(
    private readonly holder: HTMLElement,
    private readonly attempt: (action: () => void) => void,
    private readonly onTyping: (isTyping: boolean) => void,
  ) {
    holder.addEventListener('change', ({ target }) => this.use(target));
    holder.addEventListener('click', ({ target }) => target instanceof HTMLButtonElement && this.use(target));
    for (const type of ['input', 'change', 'focusout']) holder.addEventListener(type, () => this.checkTyping());
  }

  show(rows: readonly Row[]): void {
    this.controls = rows.flat();
    const shape = JSON.stringify(rows.map((row) => row.map(shapeOf)));
    if (shape !== this.shape) this.build(rows);
    this.shape = shape;
    this.controls.forEach((control, index) => {
      const input = this.inputs[index] as HTMLInputElement;
      if (control.kind === 'check') assignChanged(input, { checked: control.value });
      else if (control.kind === 'choice') assignChanged(input, { value: control.value });
      else if (control.kind === 'text') {
        // The default value is the one last shown, so a field that differs from it is being typed in.
        const value = input.value === input.defaultValue ? control.value : input.value;
        assignChanged(input, { defaultValue: control.value, value, placeholder: control.placeholder ?? '' });
      }
    });
    this.checkTyping();
  }

  focus(label: string): void {
    const input = this.inputs.find(({ ariaLabel }) => ariaLabel === label);
    input?.focus();
    if (input instanceof HTMLInputElement) input.select();
  }

  private checkTyping(): void {
    const isTyping = this.inputs.some(
      (input) => input instanceof HTMLInputElement && input.type === 'text' && input.value !== input.defaultValue,
    );
    if (isTyping !== this.isTyping) this.onTyping(isTyping);
    this.isTyping = isTyping;
  }

  private build(rows: readonly Row[]): void {
    const focused = this.inputs.find((input) => input === document.activeElement)?.ariaLabel;
    // A field that is taken away while it is typed in reports a change, which must not reach the control now in its place.
    this.inputs = [];
    const inputs = new Map(this.controls.map((control) => [control, inputFor(control)]));
    const cell = (control: Control): HTMLElement => {
      const input = inputs.get(control) as HTMLElement;
      const { kind, label, caption = label } = control;
      return 'value' in control
        ? element('label', kind, ...(caption ? [element('span', '', caption)] : []), input)
        : input;
    };
    this.holder.replaceChildren(...rows.map((row) => element('div', 'row', ...row.map(cell))));
    this.inputs = [...inputs.values()];
    if (focused) this.focus(focused);
  }

  private use(target: EventTarget | null): void {
    const input = target as HTMLInputElement;
    const control = this.controls[this.inputs.indexOf(input)];
    const { value, checked } = input;
    // The field shows what comes of the edit, which is the old value if it is refused.
    if (control?.kind === 'text') input.value = input.defaultValue;
    this.attempt(() => {
      if (control?.kind === 'check') control.set(checked);
      else if (control && 'set' in control) control.set(value);
    });
  }
}
