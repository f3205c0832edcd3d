// Building blocks. A vault's text reaches the page only as text nodes, never as markup.
/* exported byId, element, prose, count, noteLink */

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
function byId(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string | null | false)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  for (const child of children) if (child) made.append(child);
  return made;
}

/**
 * A message as a paragraph, with what stands in backticks as code.
 * @param {string} message
 * @param {string} [className]
 */
function prose(message, className = "") {
  const pieces = message.replace(/^[a-z]/, (first) => first.toUpperCase()).split(/`([^`]+)`/);
  return element("p", className, ...pieces.map((text, place) => (place % 2 ? element("code", "", text) : text)));
}

/**
 * @param {number} number
 * @param {string} noun
 */
function count(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

/**
 * A link that opens a file in Obsidian, which knows a vault by its folder's name.
 * @param {string | null} vault
 * @param {string} path
 * @param {string} [text]
 */
function noteLink(vault, path, text = path) {
  const link = element("a", "", text);
  const inVault = vault === null ? "" : `vault=${encodeURIComponent(vault)}&`;
  link.href = `obsidian://open?${inVault}file=${encodeURIComponent(path)}`;
  link.title = "Open in Obsidian";
  return link;
}
