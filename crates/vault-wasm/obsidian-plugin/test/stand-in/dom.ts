// The helpers that Obsidian adds to the DOM, as far as the plugin uses them.

type Info = DomElementInfo | string;

function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  given: Info = {},
): HTMLElementTagNameMap[Tag] {
  const {
    cls = [],
    text,
    type,
    placeholder,
    attr,
  }: DomElementInfo = typeof given === "string" ? { cls: given } : given;
  const element = document.createElement(tag);
  element.classList.add(...[cls].flat());
  if (text) element.append(text);
  element.setAttrs({ type: type ?? null, placeholder: placeholder ?? null, ...attr });
  return element;
}

const helpers: Partial<HTMLElement> & ThisType<HTMLElement> = {
  createEl(tag, info) {
    return this.appendChild(make(tag, info));
  },
  createDiv(info) {
    return this.createEl("div", info);
  },
  createSpan(info) {
    return this.createEl("span", info);
  },
  empty() {
    this.replaceChildren();
  },
  setText(text) {
    this.replaceChildren(text);
  },
  appendText(text) {
    this.append(text);
  },
  addClass(...classes) {
    this.classList.add(...classes);
  },
  setAttrs(attributes) {
    for (const [name, value] of Object.entries(attributes))
      if (value !== null) this.setAttribute(name, String(value));
  },
  toggle(isShown) {
    this.hidden = !isShown;
  },
  isShown() {
    return this.offsetParent !== null;
  },
};

Object.assign(HTMLElement.prototype, helpers);
window.createDiv = (info) => make("div", info);
