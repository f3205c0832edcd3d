import { debounce, Plugin } from "obsidian";

import { attempt, Changes } from "./changes";
import { underlines } from "./editor";
import { Session } from "./session";
import { DEFAULTS, type Settings, SettingsTab, validSettings } from "./settings";
import { Status } from "./status";
import { HEALTH_VIEW, HealthView } from "./views/health";
import { SUGGESTIONS_VIEW, SuggestionsView } from "./views/suggestions";

export default class VaultmdPlugin extends Plugin {
  /** Changed in place, since every part holds it. */
  private readonly options: Settings = { ...DEFAULTS };
  private readonly session = new Session(this.app);
  private readonly changes = new Changes(this.app, this.session);
  private isUnloaded = false;

  override async onload(): Promise<void> {
    const { app, session, options } = this;
    this.isUnloaded = false;
    await this.onExternalSettingsChange();
    this.addSettingTab(new SettingsTab(app, this, options, (changed) => this.saveOptions(changed)));
    this.registerView(HEALTH_VIEW, (leaf) => new HealthView(leaf, session, options));
    this.registerView(SUGGESTIONS_VIEW, (leaf) => new SuggestionsView(leaf, session, options));
    this.registerEditorExtension(underlines(session, this.changes, options));
    this.addRibbonIcon("heart-pulse", "Show vault health", () => this.reveal(HEALTH_VIEW));
    this.addCommands();
    this.addStatus();
    // Until then, Obsidian announces every file as created.
    app.workspace.onLayoutReady(() => this.follow());
  }

  override onunload(): void {
    this.isUnloaded = true;
    this.session.stop();
  }

  override async onExternalSettingsChange(): Promise<void> {
    this.adopt(validSettings(await this.loadData()));
  }

  private adopt(changed: Partial<Settings>): void {
    Object.assign(this.options, changed);
    this.session.announce();
  }

  private saveOptions(changed: Partial<Settings>): Promise<void> {
    this.adopt(changed);
    return this.saveData(this.options);
  }

  private follow(): void {
    if (this.isUnloaded) return;
    const { session } = this;
    const { vault, workspace } = this.app;
    session.start();
    this.registerEvent(vault.on("create", (file) => session.follow(file)));
    this.registerEvent(vault.on("modify", (file) => session.follow(file)));
    this.registerEvent(vault.on("delete", (file) => session.follow(file)));
    this.registerEvent(vault.on("rename", (file, oldPath) => session.follow(file, oldPath)));
    this.registerEvent(workspace.on("file-open", () => void session.glanceAtHidden()));
    this.registerDomEvent(window, "focus", () => void session.glanceAtHidden());
  }

  private addStatus(): void {
    const element = this.addStatusBarItem();
    const status = new Status(element, this.app, this.session, this.options);
    const refresh = debounce(() => void status.refresh(), 50);
    this.register(() => refresh.cancel());
    this.registerEvent(this.session.on("changed", refresh));
    this.registerEvent(this.session.on("drafted", refresh));
    this.registerEvent(this.app.workspace.on("file-open", refresh));
    this.registerDomEvent(element, "click", () => this.reveal(HEALTH_VIEW));
  }

  private addCommands(): void {
    const { changes } = this;
    this.addCommand({
      id: "fix-note",
      name: "Fix this note",
      checkCallback: (isChecking) => {
        const file = this.app.workspace.getActiveFile();
        if (file?.extension !== "md") return false;
        if (!isChecking) attempt(changes.fixNote(file));
        return true;
      },
    });
    this.addCommand({ id: "fix-vault", name: "Fix the vault…", callback: () => attempt(changes.fixVault()) });
    this.addCommand({
      id: "save-health",
      name: "Save a health report",
      callback: () => attempt(changes.saveHealth(this.options.healthMode)),
    });
    this.addCommand({
      id: "show-health",
      name: "Show vault health",
      callback: () => this.reveal(HEALTH_VIEW),
    });
    this.addCommand({
      id: "show-suggestions",
      name: "Show suggested links",
      callback: () => this.reveal(SUGGESTIONS_VIEW),
    });
    this.addCommand({ id: "reindex", name: "Reindex the vault", callback: () => this.session.start() });
  }

  private reveal(type: string): void {
    attempt(this.app.workspace.ensureSideLeaf(type, "right", { active: true, reveal: true }));
  }
}
