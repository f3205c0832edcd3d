// The core's catalogue as TypeScript: every type, and a method for every operation.

import { comment, Namespace, pascal } from "./schema-types.js";

const HEADER = "// Generated from the core's catalogue by scripts/operations.js.\n\n";

export const methodName = (name) => name[0] + pascal(name).slice(1);

/** The sources of generated/types.ts and generated/operations.ts. */
export function generate({ plan, note, note_parts, operations }) {
  const types = new Namespace();
  types.add("Plan", plan, "Output");
  // Answers come first, so that they keep the plain names. A request may leave out what an answer always has.
  const answers = operations.map(({ name, answer }) => types.add(answer.title, answer, `Of${pascal(name)}`));
  const typed = operations.map((operation, number) => ({
    ...operation,
    input: types.add(`${operation.name}_request`, operation.request, "Input"),
    output: (prefix) =>
      operation.changes ? `${prefix}Planned<${prefix}${answers[number]}>` : prefix + answers[number],
  }));

  for (const schema of [note, ...note_parts]) types.add(schema.title, schema, "OfNote");

  const calls = typed.map(
    ({ name, input, output }) => `  ${name}: { request: ${input}; answer: ${output("")} };\n`,
  );
  const methods = typed.map(({ name, changes, request, input, output }) => {
    const description = `${request.description ?? ""}${changes ? "\n\nThis only plans the change." : ""}`;
    const optional = request.required?.length || request.oneOf ? "" : "?";
    return `
${comment(description, "  ")}  ${methodName(name)}(request${optional}: T.${input}): ${output("T.")} {
    return this.call("${name}", request);
  }
`;
  });

  return {
    types: `${HEADER}${types}
/** A change that has been worked out. Nothing has been written. */
export interface Planned<Details> {
  /** The steps. */
  plan: Plan;
  /** What else the request has to say. */
  details: Details;
}

/** The request and the answer of every operation, by name. */
export interface Calls {
${calls.join("")}}
`,
    operations: `${HEADER}import type * as T from "./types.js";

/** A method for every operation. */
export abstract class Operations {
  abstract call<Name extends keyof T.Calls>(name: Name, request?: T.Calls[Name]["request"]): T.Calls[Name]["answer"];
${methods.join("")}}
`,
  };
}
