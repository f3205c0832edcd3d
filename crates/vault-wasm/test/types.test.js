import assert from "node:assert/strict";
import { test } from "node:test";

import { Namespace } from "../scripts/schema-types.js";

const object = (properties, required = Object.keys(properties)) => ({ type: "object", properties, required });
const flat = (namespace) => String(namespace).replace(/\s+/g, " ").trim();

test("writes every shape that schemars does", () => {
  const types = new Namespace();
  const fields = {
    choice: { type: "array", items: { enum: ["a", "b"] } },
    pair: { type: "array", prefixItems: [{ type: "integer" }, true] },
    map: { type: "object", additionalProperties: { type: ["string", "null"] } },
    "the-rest": { anyOf: [{ $ref: "#" }, { type: "null" }] },
  };
  types.add("tree", { ...object(fields, ["choice"]), oneOf: [object({ kind: { const: "x" } })] });
  assert.equal(
    flat(types),
    'export type Tree = ({ choice: ("a" | "b")[]; pair?: [number, unknown]; map?: { [key: string]: string | null; }; ' +
      '"the-rest"?: Tree | null; }) & ({ kind: "x"; });',
  );
});

test("shares a name only between equal types", () => {
  const types = new Namespace();
  const holding = (leaf) => ({
    ...object({ leaf: { $ref: "#/$defs/Leaf" } }),
    $defs: { Leaf: { type: leaf } },
  });
  assert.equal(types.add("Box", holding("string"), "Input"), "Box");
  assert.equal(types.add("Box", holding("string"), "Input"), "Box");
  assert.equal(types.add("Box", holding("number"), "Input"), "BoxInput");
  assert.match(flat(types), /type LeafInput = number; export type BoxInput = \{ leaf: LeafInput; \};$/);
});
