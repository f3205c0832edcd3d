// The app: one editor, a sidebar, and what a plugin registers with them.

import type { Extension } from "@codemirror/state";
import type * as api from "obsidian";

import { Component, Events, whole } from "./core";
import { MarkdownView } from "./editor";
import { Vault } from "./vault";

export class ItemView extends Component implements Pick<api.ItemView, "app" | "contentEl"> {
  readonly app = whole<api.App>(app);
  readonly contentEl = app.workspace.sidebar.createDiv("view-content");

  async onOpen(): Promise<void> {}
}

class Leaf implements Pick<api.WorkspaceLeaf, "openFile"> {
  view: MarkdownView | undefined;

  constructor(private readonly element: HTMLElement) {}

  async openFile(file: api.TFile): Promise<void> {
    if (this.view?.file === file) return;
    this.view?.editor.cm.destroy();
    this.view = new MarkdownView(file, app.vault.text(file.path), this.element, app.extensions);
    app.workspace.trigger("file-open", file);
  }
}

type Leaves = "getLeaf" | "getLeavesOfType" | "ensureSideLeaf";

class Workspace
  extends Events
  implements Pick<api.Workspace, "on" | "onLayoutReady" | "getActiveFile" | Leaves>
{
  readonly leaf = new Leaf(document.body.createEl("main"));
  readonly sidebar = document.body.createEl("aside");
  readonly panes = new Map<string, ItemView>();
  private readonly waiting: (() => unknown)[] = [];

  onLayoutReady(callback: () => unknown): void {
    this.waiting.push(callback);
  }

  finishLayout(): void {
    for (const callback of this.waiting.splice(0)) callback();
  }

  getActiveFile(): api.TFile | null {
    return this.leaf.view?.file ?? null;
  }

  getLeaf(): api.WorkspaceLeaf {
    return whole(this.leaf);
  }

  getLeavesOfType(type: string): api.WorkspaceLeaf[] {
    return type === "markdown" && this.leaf.view ? [this.getLeaf()] : [];
  }

  async ensureSideLeaf(type: string): Promise<api.WorkspaceLeaf> {
    const leaf = whole<api.WorkspaceLeaf>({});
    const create = app.views.get(type);
    if (create && !this.panes.has(type)) {
      const pane = whole<ItemView>(create(leaf));
      this.panes.set(type, pane);
      await pane.onOpen();
    }
    return leaf;
  }
}

class App {
  readonly vault = new Vault();
  readonly workspace = new Workspace();
  readonly fileManager: Pick<api.FileManager, "trashFile" | "generateMarkdownLink"> = {
    trashFile: async ({ path }) => this.vault.remove(path),
    generateMarkdownLink: ({ basename }, _source, _subpath, alias) =>
      `[[${basename}${alias ? `|${alias}` : ""}]]`,
  };
  readonly commands = new Map<string, api.Command>();
  readonly views = new Map<string, api.ViewCreator>();
  readonly extensions: Extension[] = [];
  settingTab: api.PluginSettingTab | undefined;
  data: unknown = null;

  run(id: string): void {
    const command = this.commands.get(id);
    if (!command) throw new Error(`no command ${id}`);
    if (command.checkCallback?.(true)) command.checkCallback(false);
    else command.callback?.();
  }
}

export const app = new App();

type Adding = "addCommand" | "addRibbonIcon" | "addStatusBarItem" | "addSettingTab";
type Registering = "registerView" | "registerEditorExtension";

export class Plugin
  extends Component
  implements Pick<api.Plugin, "app" | "loadData" | "saveData" | Adding | Registering>
{
  constructor(readonly app: api.App) {
    super();
  }

  async loadData(): Promise<unknown> {
    return app.data;
  }

  async saveData(data: unknown): Promise<void> {
    app.data = structuredClone(data);
  }

  addCommand(command: api.Command): api.Command {
    app.commands.set(command.id, command);
    this.register(() => app.commands.delete(command.id));
    return command;
  }

  addRibbonIcon(): HTMLElement {
    return createDiv();
  }

  addStatusBarItem(): HTMLElement {
    const item = document.body.createDiv("status-bar-item");
    this.register(() => item.remove());
    return item;
  }

  addSettingTab(tab: api.PluginSettingTab): void {
    app.settingTab = tab;
  }

  registerView(type: string, create: api.ViewCreator): void {
    app.views.set(type, create);
    this.register(() => app.workspace.panes.get(type)?.unload());
  }

  registerEditorExtension(extension: Extension): void {
    app.extensions.push(extension);
    app.workspace.leaf.view?.configure(app.extensions);
    this.register(() => {
      app.extensions.splice(app.extensions.indexOf(extension), 1);
      app.workspace.leaf.view?.configure(app.extensions);
    });
  }
}
