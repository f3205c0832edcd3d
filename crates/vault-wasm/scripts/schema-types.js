// JSON Schemas, as schemars writes them, to TypeScript types in one namespace.

export const pascal = (name) => name.replace(/(?:^|[^A-Za-z0-9]+)(.?)/g, (_, first) => first.toUpperCase());

export function comment(text, indent = "") {
  if (!text) return "";
  const prose = text.replace(/\[(`[^`]+`)\](\([^)]*\))?/g, "$1").replaceAll("*/", "*\\/");
  const lines = prose.split("\n");
  if (lines.length === 1) return `${indent}/** ${prose} */\n`;
  return `${indent}/**\n${lines.map((line) => `${indent} * ${line}`.trimEnd()).join("\n")}\n${indent} */\n`;
}

const definitionOf = (reference) => decodeURIComponent(reference.split("/").pop());

/** The type of `schema`. `nameOf` gives the type that a `$ref` stands for. */
function render(schema, nameOf, indent = "") {
  if (typeof schema === "boolean") return schema ? "unknown" : "never";
  if ("const" in schema) return JSON.stringify(schema.const);
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(" | ");
  const inner = (part) => render(part, nameOf, indent);
  const unions = [schema.oneOf, schema.anyOf]
    .filter(Boolean)
    .map((choices) => choices.map(inner).join(" | "));
  const kinds = [schema.type ?? []].flat().map((kind) => renderKind(kind, schema, nameOf, indent));
  const parts = [
    schema.$ref && nameOf(schema.$ref),
    kinds.join(" | "),
    ...unions,
    ...(schema.allOf ?? []).map(inner),
  ];
  const present = parts.filter(Boolean);
  return present.length > 1 ? present.map((part) => `(${part})`).join(" & ") : (present[0] ?? "unknown");
}

function renderKind(kind, schema, nameOf, indent) {
  if (kind === "integer") return "number";
  if (kind === "object") return renderObject(schema, nameOf, indent);
  if (kind !== "array") return kind;
  if (schema.prefixItems)
    return `[${schema.prefixItems.map((item) => render(item, nameOf, indent)).join(", ")}]`;
  const item = render(schema.items ?? true, nameOf, indent);
  return /^\w+$/.test(item) ? `${item}[]` : `(${item})[]`;
}

function renderObject(schema, nameOf, indent) {
  const deeper = `${indent}  `;
  const fields = Object.entries(schema.properties ?? {}).map(([name, field]) => {
    const key =
      (/^[a-z_]\w*$/i.test(name) ? name : JSON.stringify(name)) +
      (schema.required?.includes(name) ? "" : "?");
    return `${comment(field.description, deeper)}${deeper}${key}: ${render(field, nameOf, deeper)};\n`;
  });
  const others = schema.additionalProperties || Object.values(schema.patternProperties ?? {})[0];
  if (others) {
    fields.push(`${deeper}[key: string]: ${fields.length ? "unknown" : render(others, nameOf, deeper)};\n`);
  }
  return fields.length ? `{\n${fields.join("")}${indent}}` : "object";
}

/** Declarations, each under its Rust name unless another shape has taken that. */
export class Namespace {
  #shapes = new Map();
  #declarations = [];

  /** Declares `schema` and its definitions, and gives its name. `suffix` tells a second shape from the first. */
  add(wanted, schema, suffix) {
    const { $defs: definitions = {}, ...root } = schema;
    delete root.$schema;
    delete root.title;
    const resolve = (reference) => (reference === "#" ? root : definitions[definitionOf(reference)]);
    const names = new Map();
    const nameOf = (reference) => {
      if (names.has(reference)) return names.get(reference);
      const shape = shapeOf(reference, resolve);
      const base = pascal(reference === "#" ? wanted : definitionOf(reference));
      let name = base;
      for (let attempt = 1; (this.#shapes.get(name) ?? shape) !== shape; attempt += 1) {
        name = `${base}${suffix}${attempt > 1 ? attempt : ""}`;
      }
      names.set(reference, name);
      if (!this.#shapes.has(name)) {
        this.#shapes.set(name, shape);
        const own = resolve(reference);
        const body = render(own, nameOf);
        this.#declarations.push(`${comment(own.description)}export type ${name} = ${body};\n`);
      }
      return name;
    };
    return nameOf("#");
  }

  toString() {
    return this.#declarations.join("\n");
  }
}

/** A type and all that it refers to, as text that is equal only for equal types. */
function shapeOf(start, resolve) {
  const reached = [start];
  const shapes = [];
  for (const reference of reached) {
    const numbered = (next) => (reached.includes(next) ? reached.indexOf(next) : reached.push(next) - 1);
    shapes.push(render(resolve(reference), (next) => `T${numbered(next)}`));
  }
  return shapes.join("\n");
}
