import { expect, test } from "vitest";
import { readTable } from "../../src/node.js";
import { scratchFolder } from "../support.js";

const { write } = scratchFolder();

test("a table of over five million cells gives its texts all the same", async () => {
  const names = Array.from({ length: 100 }, (_, at) => `c${at}`);
  const line = names.map((_, at) => (at < 2 ? at + 0.5 : "")).join();
  const { numbers, texts } = await readTable(write(`${names}\n${`${line}\n`.repeat(50_001)}`));
  expect(Object.keys(texts)).toEqual(names);
  expect([new Set(texts.c1), texts.c1.length, new Set(numbers.c1)]).toEqual([new Set(["1.5"]), 50_001, new Set([1.5])]);
  expect(texts.c1).toBe(texts.c1);
});
