// Wording, and the core's messages as elements.

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The core's messages start in lower case. A file's name keeps its spelling. */
export function sentence(message: string): string {
  return message.replace(/^[a-z](?![\w-]*\.\w)/, (first) => first.toUpperCase());
}

/** A message for a place that takes only text. */
export function plainSentence(message: string): string {
  return sentence(message).replace(/`([^`]*)`/g, "“$1”");
}

/** Adds a message, with what stands between backticks as code. Nothing in it is read as markup. */
export function appendMessage(parent: HTMLElement, message: string): void {
  sentence(message)
    .split(/`([^`]*)`/)
    .forEach((text, number) =>
      number % 2 === 1 ? parent.createEl("code", { text }) : parent.appendText(text),
    );
}
