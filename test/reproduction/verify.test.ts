import { expect, test } from "vitest";
import { compareRuns } from "../../src/reproduction/verify.js";

const notebook = { role: "notebook", file: "p.ipynb", sha256: "a", codeSha256: "b" };
const data = { role: "data", file: "p.csv", sha256: "c" };
const runOf = (reproduced, more = {}) => ({
  claims: [{ paper: "p", id: "t/a/b", reproduced, verdict: "close" }],
  notebooks: [{ name: "p", papers: ["p"], version: "1.0.0", engine: "Node 20", files: [notebook, data], ...more }],
});

test.each([
  [{ version: "1.1.0" }, ["version of garchlab: 1.0.0 → 1.1.0"]],
  [{ files: [{ ...notebook, codeSha256: "d" }, data] }, ["notebook p.ipynb: b → d"]],
  [{ files: [notebook, { ...data, file: "q.csv" }] }, ["data p.csv: no longer used", "data q.csv: newly used"]],
  // Saving a notebook with other outputs is no change to it.
  [
    { engine: "Node 26", files: [{ ...notebook, sha256: "e" }, data] },
    ["no input file, and not the version; only engine Node 20 → Node 26"],
  ],
])("the change %j is told beside the number that moved", (change, changes) =>
  expect(compareRuns(runOf(1), runOf(2, change))).toEqual([
    { paper: "p", compared: 1, moved: ["p t/a/b: ours 1 → 2"], changes },
  ]),
);
