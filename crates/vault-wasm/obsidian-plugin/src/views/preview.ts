import { type App, Modal, Setting } from "obsidian";

import { appendMessage, counted, plainSentence } from "../text";
import type { Preview } from "../worker/service";

const LINES_AT_ONCE = 1000;

/** Shows a plan's diff, and tells whether the user approves of it. */
export function confirmed(app: App, preview: Preview): Promise<boolean> {
  return new Promise((resolve) => new PreviewModal(app, preview, resolve).open());
}

class PreviewModal extends Modal {
  private isApproved = false;

  constructor(
    app: App,
    private readonly preview: Preview,
    private readonly answer: (isApproved: boolean) => void,
  ) {
    super(app);
  }

  override onOpen(): void {
    this.setTitle(plainSentence(this.preview.plan.title));
    const diff = this.contentEl.createDiv("vaultmd-diff");
    const more = this.contentEl.createEl("button", "vaultmd-more");
    const lines = this.preview.diff
      .split(/\r?\n/)
      .filter((line) => line && !line.startsWith("\\ No newline"));
    const showMore = (): void => {
      for (const line of lines.splice(0, LINES_AT_ONCE)) diff.createDiv({ cls: classOf(line), text: line });
      more.setText(`Show more of the ${lines.length.toLocaleString("en")} lines left`);
      more.toggle(lines.length > 0);
    };
    more.addEventListener("click", showMore);
    showMore();

    const { skipped } = this.preview;
    if (skipped.length > 0) {
      const list = this.contentEl.createEl("details", "vaultmd-failure");
      list.createEl("summary", { text: `${counted(skipped.length, "file")} left out` });
      for (const { path, reason } of skipped) appendMessage(list.createDiv(), `\`${path}\`: ${reason}`);
    }

    const approve = (): void => {
      this.isApproved = true;
      this.close();
    };
    new Setting(this.contentEl)
      .addButton((button) => button.setButtonText("Cancel").onClick(() => this.close()))
      .addButton((button) => button.setButtonText("Apply").setCta().onClick(approve));
  }

  override onClose(): void {
    this.contentEl.empty();
    this.answer(this.isApproved);
  }
}

function classOf(line: string): string {
  if (/^(--- a\/|\+\+\+ b\/|--- \/dev\/null|\+\+\+ \/dev\/null|rename )/.test(line)) return "mod-file";
  return { "+": "mod-added", "-": "mod-removed", "@": "vaultmd-muted" }[line.charAt(0)] ?? "mod-same";
}
