import { DropdownComponent, MarkdownView, Notice, setIcon } from "obsidian";
import type { Diagnostic, Severity } from "vaultmd";

import { attempt } from "../changes";
import { positionIn } from "../content";
import { SEVERITIES } from "../settings";
import { appendMessage, counted } from "../text";
import type { Filter, Page } from "../worker/findings";
import { type Drawing, onActivate, Pane, remark } from "./pane";

export const HEALTH_VIEW = "vaultmd-health";

const MORE = 100;
const MOST_WARNINGS = 5;

/** The health categories and their findings. */
export class HealthView extends Pane {
  private readonly filter: Filter = { words: "", least: "info", limits: {} };
  private readonly collapsed = new Set<string>();

  getViewType(): string {
    return HEALTH_VIEW;
  }

  getDisplayText(): string {
    return "Vault health";
  }

  override getIcon(): string {
    return "heart-pulse";
  }

  protected build(container: HTMLElement): void {
    const toolbar = container.createDiv("vaultmd-toolbar");
    const narrow = (changed: Partial<Filter>): void => {
      Object.assign(this.filter, changed, { limits: {} });
      void this.show(this.page());
    };
    const words = toolbar.createEl("input", {
      type: "search",
      placeholder: "Filter…",
      attr: { "aria-label": "Filter" },
    });
    words.addEventListener("input", () => narrow({ words: words.value }));
    new DropdownComponent(toolbar)
      .addOptions(SEVERITIES)
      .onChange((least) => narrow({ least: least as Severity }));
    const again = toolbar.createDiv({ cls: "clickable-icon", attr: { "aria-label": "Check again" } });
    setIcon(again, "refresh-cw");
    onActivate(again, () => attempt(this.session.rescanHidden().then(() => this.refresh())));
  }

  protected async compute(): Promise<Drawing> {
    await (await this.session.settled()).ask("grade", this.settings.healthMode);
    return this.page();
  }

  private async page(): Promise<Drawing> {
    const page = await (await this.session.engine()).ask("page", this.filter);
    if (!page) return this.compute();
    return (body) => {
      remark(`${counted(page.notes, "note")}, ${page.layout} layout`)(body);
      for (const warning of this.session.warnings.slice(0, MOST_WARNINGS))
        remark(warning, "vaultmd-failure")(body);
      for (const category of page.categories) this.drawCategory(body, category);
    };
  }

  private drawCategory(body: HTMLElement, category: Page["categories"][number]): void {
    const { id, title, status, reason, diagnostics, matching } = category;
    const section = body.createEl("details", "vaultmd-category");
    section.open = matching > 0 && !this.collapsed.has(id);
    const heading = section.createEl("summary");
    heading.addEventListener("click", () =>
      section.open ? this.collapsed.add(id) : this.collapsed.delete(id),
    );
    heading.createSpan({ cls: "vaultmd-title", text: title });
    if (matching > 0) heading.createSpan({ cls: "vaultmd-muted", text: matching.toLocaleString("en") });
    heading.createSpan({ cls: ["vaultmd-grade", `mod-${status}`], text: status });
    remark(reason)(section);

    for (const diagnostic of diagnostics) {
      const row = section.createDiv({ cls: ["vaultmd-finding", `mod-${diagnostic.severity}`] });
      appendMessage(row.createDiv(), diagnostic.message);
      row.createDiv({
        cls: "vaultmd-muted",
        text: `${diagnostic.path}:${diagnostic.line} · ${diagnostic.rule}`,
      });
      onActivate(row, () => attempt(this.jumpTo(diagnostic)));
    }
    if (matching > diagnostics.length) {
      const text = `Show ${Math.min(MORE, matching - diagnostics.length)} more`;
      section.createEl("button", { cls: "vaultmd-more", text }).addEventListener("click", () => {
        this.filter.limits[id] = diagnostics.length + MORE;
        void this.show(this.page());
      });
    }
  }

  private async jumpTo({ path, line, column }: Diagnostic): Promise<void> {
    const file = this.app.vault.getFileByPath(path);
    if (!file) {
      new Notice(`Obsidian cannot open ${path}`);
      return;
    }
    const leaf = this.app.workspace.getLeaf(false);
    await leaf.openFile(file, { active: true, eState: { line: line - 1 } });
    if (!(leaf.view instanceof MarkdownView)) return;
    const { editor } = leaf.view;
    const at = positionIn(editor, line, column);
    editor.setCursor(at);
    editor.scrollIntoView({ from: at, to: at }, true);
  }
}
