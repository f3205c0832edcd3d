// Obsidian's Vault shows no path with a part that starts with a dot, and sends no events for one. Such files mark
// a layout, exclude notes and are targets of links, so they are listed through the adapter.

import type { DataAdapter, Stat } from "obsidian";

const NEVER_ENTERED = /(^|\/)(\.git|\.trash|\.vaultmd|\.venv|\.stversions|node_modules)$/;
/** Rewritten at every change of tab, and of no use to us. */
const WORKSPACE_STATE = /\/workspace(-mobile)?\.json$/;
/** For each hidden folder. The shallowest files come first, and settings are among those. */
const MOST_FILES = 5000;

export const isHidden = (path: string): boolean => /(^|\/)\./.test(path);

/** The hidden files that stand in one visible folder, or in the hidden folders there. */
export async function hiddenFilesIn(adapter: DataAdapter, folder: string): Promise<Map<string, Stat>> {
  const own = await listed(adapter, folder);
  const below = await Promise.all(own.folders.filter(isHidden).map((hidden) => filesBelow(adapter, hidden)));
  const paths = [...own.files.filter(isHidden), ...below.flat()].filter(
    (path) => !WORKSPACE_STATE.test(path),
  );
  const found = new Map<string, Stat>();
  for (const path of paths) {
    const stat = await adapter.stat(path).catch(() => null);
    if (stat) found.set(path, stat);
  }
  return found;
}

async function filesBelow(adapter: DataAdapter, top: string): Promise<string[]> {
  let files: string[] = [];
  const folders = [top];
  for (const [number, folder] of folders.entries()) {
    // Folders count too, since symbolic links can form a loop.
    if (files.length + number >= MOST_FILES) break;
    if (NEVER_ENTERED.test(folder)) continue;
    const listing = await listed(adapter, folder);
    files = files.concat(listing.files);
    for (const inner of listing.folders) folders.push(inner);
  }
  return files.slice(0, MOST_FILES);
}

/** A folder that has just gone, or may not be read, holds nothing. */
async function listed(adapter: DataAdapter, folder: string): Promise<{ files: string[]; folders: string[] }> {
  const { files, folders } = await adapter.list(folder).catch(() => ({ files: [], folders: [] }));
  const relative = (path: string): string => path.replace(/^\//, "");
  return { files: files.map(relative), folders: folders.map(relative) };
}
