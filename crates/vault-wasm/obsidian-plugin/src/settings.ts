// The plugin's own settings say only what is shown. What is checked is in vaultmd.yaml, for every front end.

import { type App, type Plugin, PluginSettingTab, Setting, type SettingDefinitionControl } from "obsidian";
import type { HealthMode, Severity } from "vaultmd";

export interface Settings {
  version: 1;
  underline: boolean;
  underlineUnwritten: boolean;
  least: Severity;
  statusBar: boolean;
  healthMode: HealthMode;
  suggestions: string;
}

export const DEFAULTS: Settings = {
  version: 1,
  underline: true,
  underlineUnwritten: false,
  least: "info",
  statusBar: true,
  healthMode: "full",
  suggestions: "10",
};

export const SEVERITIES: Record<Severity, string> = {
  info: "Everything",
  warning: "Errors and warnings",
  error: "Errors only",
};

type Key = Exclude<keyof Settings, "version">;

const DEFINITIONS: SettingDefinitionControl<Key>[] = [
  {
    name: "Underline problems",
    desc: "Check a note as you type. Rules, schemas and the layout are set in vaultmd.yaml, at the vault's root.",
    control: { type: "toggle", key: "underline" },
  },
  {
    name: "Underline unwritten notes",
    desc: "Also mark links to notes that do not exist yet. Typos, renames and missing files are always marked.",
    control: { type: "toggle", key: "underlineUnwritten" },
  },
  {
    name: "Problems to show",
    desc: "What is underlined, and counted in the status bar.",
    control: { type: "dropdown", key: "least", options: SEVERITIES },
  },
  {
    name: "Count in the status bar",
    desc: "Show how many problems the current note has.",
    control: { type: "toggle", key: "statusBar" },
  },
  {
    name: "Health categories",
    desc: "What the health pane and saved reports grade.",
    control: {
      type: "dropdown",
      key: "healthMode",
      options: { full: "All", quick: "Schema, orphans and links" },
    },
  },
  {
    name: "Suggested links",
    desc: "How many to list for a note.",
    control: { type: "dropdown", key: "suggestions", options: { 5: "5", 10: "10", 20: "20", 50: "50" } },
  },
];

/** The valid settings among saved ones, which anyone may have edited. */
export function validSettings(saved: unknown): Partial<Settings> {
  const entries = DEFINITIONS.flatMap(({ control }) => {
    const value = (saved as Record<string, unknown> | null)?.[control.key];
    const choices: unknown[] = control.type === "dropdown" ? Object.keys(control.options) : [true, false];
    return choices.includes(value) ? [[control.key, value] as const] : [];
  });
  return Object.fromEntries(entries);
}

export class SettingsTab extends PluginSettingTab {
  constructor(
    app: App,
    plugin: Plugin,
    private readonly current: Settings,
    private readonly change: (changed: Partial<Settings>) => Promise<void>,
  ) {
    super(app, plugin);
  }

  override getSettingDefinitions(): SettingDefinitionControl[] {
    return DEFINITIONS;
  }

  override getControlValue(key: string): unknown {
    return this.current[key as Key];
  }

  override setControlValue(key: string, value: unknown): Promise<void> {
    return this.change(validSettings({ [key]: value }));
  }

  /** Obsidian before 1.13 does not draw definitions itself. */
  override display(): void {
    this.containerEl.empty();
    for (const { name, desc, control } of DEFINITIONS) {
      const row = new Setting(this.containerEl).setName(name).setDesc(desc ?? "");
      const value = this.current[control.key];
      const save = (chosen: unknown): Promise<void> => this.change(validSettings({ [control.key]: chosen }));
      if (control.type === "dropdown") {
        row.addDropdown((list) => list.addOptions(control.options).setValue(String(value)).onChange(save));
      } else {
        row.addToggle((toggle) => toggle.setValue(value === true).onChange(save));
      }
    }
  }
}
