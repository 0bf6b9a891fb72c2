import javascript from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

// A folder of src/ imports only from those before it: see docs/architecture.md.
const core = ["numerics", "distributions", "variance", "model", "estimation", "bayes", "forecasting", "analysis"];
const folders = [...core, "display", "reading", "reproduction", "files", "papers", "notebook", "kernel", "book", "cli"];
const pure = [...core, "display"];

const importRules = folders.slice(0, -1).map((folder, index) => {
  const barred = folders.slice(index + 1);
  const patterns = [{ regex: `^(\\.\\./)+(${barred.join("|")})/`, message: `src/${folder} sits below that folder.` }];
  const inBrowser = pure.includes(folder);
  if (inBrowser) patterns.push({ regex: "^node:", message: `src/${folder} must run in a browser.` });
  return {
    files: [`src/${folder}/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "no-restricted-globals": ["error", ...(inBrowser ? ["process", "Buffer", "setImmediate"] : [])],
    },
  };
});

// Engines disagree in the last bit of every function of Math but these, and of any power but a square.
const EXACT = "abs|ceil|clz32|floor|fround|imul|max|min|round|sign|sqrt|trunc|E|LN2|LN10|LOG2E|LOG10E|PI|SQRT1_2|SQRT2";
const message = "Engines disagree in its last bit: use exp, log or pow of numerics/elementary, which garchlab exports.";
const sameBitsEverywhere = [
  `MemberExpression[object.name="Math"]:not([computed=false][property.name=/^(${EXACT})$/])`,
  'Identifier[name="Math"]:not(MemberExpression > .object)',
  ':matches(BinaryExpression[operator="**"], AssignmentExpression[operator="**="]):not([right.value=2])',
].map((selector) => ({ selector, message }));

// A notebook is linted as one program made of its code cells.
const notebookCells = {
  preprocess(text) {
    const cells = JSON.parse(text).cells.filter((cell) => cell.cell_type === "code");
    return [{ filename: "cells.mts", text: cells.map((cell) => [cell.source].flat().join("")).join("\n") }];
  },
  postprocess: (messages) => messages.flat(),
};

export default typescript.config(
  { ignores: ["dist", "out", "**/.ipynb_checkpoints"] },
  javascript.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: "error" } },
  {
    files: ["src/**/*.ts", "scripts/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  importRules,
  { files: ["src/**/*.ts"], rules: { "no-restricted-syntax": ["error", ...sameBitsEverywhere] } },
  { files: ["notebooks/*.ipynb", "template/*.ipynb"], processor: notebookCells },
  { rules: { "@typescript-eslint/no-unused-expressions": ["error", { allowTaggedTemplates: true }] } },
);
