// Run from this folder: Obsidian's rules read manifest.json from the current one.

import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import obsidian from "eslint-plugin-obsidianmd";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(
  { ignores: ["main.js"] },
  { files: ["**/*.ts"], languageOptions: { parserOptions: { projectService: true } } },
  { files: ["src/**"], extends: [obsidian.configs.recommended] },
  // The stand-in plays Obsidian, so the rules for plugins do not bind it. Its disk answers at once.
  {
    files: ["test/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    rules: { "@typescript-eslint/require-await": "off" },
  },
  {
    files: ["**/*.js"],
    extends: [js.configs.recommended],
    languageOptions: { globals: { ...globals.node, ...globals.browser, app: "readonly" } },
  },
);
