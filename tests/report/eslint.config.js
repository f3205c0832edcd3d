// Paths are from the repository's root, where `npm run lint` starts eslint.
import js from "@eslint/js";
import globals from "globals";

const markup = ["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
  property,
  message: "A vault's text must stay text: build nodes with element().",
}));

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error" } },
  {
    files: ["crates/vault-core/src/ops/health/html/page/*.js"],
    languageOptions: { sourceType: "script" },
    // The files share one scope, which tsc sees whole and eslint does not.
    rules: { "no-undef": "off", "no-restricted-properties": ["error", ...markup] },
  },
  { files: ["tests/report/*.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
