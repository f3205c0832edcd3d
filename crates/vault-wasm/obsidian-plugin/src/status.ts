import { type App, setTooltip } from "obsidian";

import type { Session } from "./session";
import type { Settings } from "./settings";
import { counted, messageOf, plainSentence } from "./text";

/** The current note's count of problems, in the status bar. */
export class Status {
  private round = 0;

  constructor(
    private readonly element: HTMLElement,
    private readonly app: App,
    private readonly session: Session,
    private readonly settings: Settings,
  ) {
    element.addClass("vaultmd-status", "mod-clickable");
  }

  async refresh(): Promise<void> {
    const round = (this.round += 1);
    const [text, tooltip] = await this.describe().catch(
      (error: unknown) => ["Not checked", messageOf(error)] as const,
    );
    if (round !== this.round) return;
    this.element.setText(text);
    this.element.toggle(this.settings.statusBar && text !== "");
    setTooltip(this.element, plainSentence(tooltip), { placement: "top" });
  }

  private async describe(): Promise<readonly [string, string]> {
    const file = this.app.workspace.getActiveFile();
    if (!this.session.isIndexed) return ["Indexing…", "reading the vault"];
    if (file?.extension !== "md") return ["", ""];
    const { length } = await this.session.check(file, this.settings.least);
    return [
      length > 0 ? counted(length, "problem") : "No problems",
      "in this note. Click for the vault's health",
    ];
  }
}
