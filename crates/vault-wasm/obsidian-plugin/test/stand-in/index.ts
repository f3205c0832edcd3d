// Offers the stand-in to the page as Obsidian offers itself to a plugin: through `require`.

import "./dom";

import * as lint from "@codemirror/lint";
import * as state from "@codemirror/state";
import * as view from "@codemirror/view";
import type * as api from "obsidian";

import { app, ItemView, Plugin } from "./app";
import { debounce, Events } from "./core";
import { editorInfoField, MarkdownView } from "./editor";
import { TFile, TFolder } from "./vault";
import * as widgets from "./widgets";

const getFrontMatterInfo: typeof api.getFrontMatterInfo = (text) => {
  const [block = "", frontmatter = ""] = /^---\n([^]*?)^---$\n?/my.exec(text) ?? [];
  return {
    exists: block !== "",
    frontmatter,
    from: 4,
    to: 4 + frontmatter.length,
    contentStart: block.length,
  };
};

const obsidian = {
  ...widgets,
  debounce,
  editorInfoField,
  Events,
  getFrontMatterInfo,
  ItemView,
  MarkdownView,
  Plugin,
  TFile,
  TFolder,
} satisfies Partial<Record<keyof typeof api, unknown>>;

const modules: Record<string, object> = {
  obsidian,
  "@codemirror/lint": lint,
  "@codemirror/state": state,
  "@codemirror/view": view,
};

function require(name: string): object {
  const found = modules[name];
  if (!found) throw new Error(`${name} is not there on a phone`);
  return found;
}

Object.assign(window, { app, require, module: { exports: {} } });
