// Notices, dialogues and the controls of settings.

import type * as api from "obsidian";

export class Notice implements Pick<api.Notice, "messageEl"> {
  readonly messageEl: HTMLElement;

  constructor(...[text]: ConstructorParameters<typeof api.Notice>) {
    document.querySelector(".notice")?.remove();
    this.messageEl = document.body.createDiv({ cls: "notice", text });
  }
}

export const setIcon: typeof api.setIcon = (parent) => parent.setText("↻");
export const setTooltip: typeof api.setTooltip = (element, tooltip) =>
  element.setAttrs({ "aria-label": tooltip });

export class Modal implements Pick<api.Modal, "app" | "contentEl" | "open" | "close" | "onOpen" | "onClose"> {
  private readonly modalEl = createDiv("modal");
  private readonly titleEl = this.modalEl.createEl("h3");
  readonly contentEl = this.modalEl.createDiv();

  constructor(readonly app: api.App) {}

  setTitle(title: string): this {
    this.titleEl.setText(title);
    return this;
  }

  open(): void {
    document.body.append(this.modalEl);
    this.onOpen();
  }

  close(): void {
    this.modalEl.remove();
    this.onClose();
  }

  onOpen(): void {}

  onClose(): void {}
}

/** The methods of a class whose calls can be chained, each returning the stand-in instead. */
type Chained<Real, Method extends keyof Real, Self> = {
  [Name in Method]: Real[Name] extends (...args: infer Args) => unknown ? (...args: Args) => Self : never;
};

export class DropdownComponent implements Chained<
  api.DropdownComponent,
  "addOptions" | "setValue" | "onChange",
  DropdownComponent
> {
  private readonly element: HTMLSelectElement;

  constructor(parent: HTMLElement) {
    this.element = parent.createEl("select");
  }

  addOptions(options: Record<string, string>): this {
    for (const [value, text] of Object.entries(options)) this.element.add(new Option(text, value));
    return this;
  }

  setValue(value: string): this {
    this.element.value = value;
    return this;
  }

  onChange(callback: (value: string) => unknown): this {
    this.element.onchange = () => callback(this.element.value);
    return this;
  }
}

class Toggle implements Chained<api.ToggleComponent, "setValue" | "onChange", Toggle> {
  constructor(private readonly element: HTMLInputElement) {}

  setValue(isOn: boolean): this {
    this.element.checked = isOn;
    return this;
  }

  onChange(callback: (isOn: boolean) => unknown): this {
    this.element.onchange = () => callback(this.element.checked);
    return this;
  }
}

class Button implements Chained<api.ButtonComponent, "setButtonText" | "setCta" | "onClick", Button> {
  constructor(private readonly element: HTMLButtonElement) {}

  setButtonText(text: string): this {
    this.element.setText(text);
    return this;
  }

  setCta(): this {
    this.element.addClass("mod-cta");
    return this;
  }

  onClick(callback: (event: MouseEvent) => unknown): this {
    this.element.onclick = callback;
    return this;
  }
}

export class Setting implements Chained<api.Setting, "setName" | "setDesc", Setting> {
  private readonly row: HTMLElement;
  private readonly info: HTMLElement;

  constructor(parent: HTMLElement) {
    this.row = parent.createDiv("setting-item");
    this.info = this.row.createDiv("setting-item-info");
  }

  setName(text: string | DocumentFragment): this {
    this.info.createDiv({ text });
    return this;
  }

  setDesc(text: string | DocumentFragment): this {
    this.info.createEl("small", { text });
    return this;
  }

  addButton(configure: (button: Button) => unknown): this {
    configure(new Button(this.row.createEl("button")));
    return this;
  }

  addToggle(configure: (toggle: Toggle) => unknown): this {
    configure(new Toggle(this.row.createEl("input", { type: "checkbox" })));
    return this;
  }

  addDropdown(configure: (list: DropdownComponent) => unknown): this {
    configure(new DropdownComponent(this.row));
    return this;
  }
}

export class PluginSettingTab implements Pick<api.PluginSettingTab, "app" | "containerEl"> {
  readonly containerEl = createDiv("modal");

  constructor(readonly app: api.App) {}
}
