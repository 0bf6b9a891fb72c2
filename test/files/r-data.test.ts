import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readSeries } from "../../src/node.js";
import { scratchFolder } from "../support.js";

const { write } = scratchFolder();
const FIXTURES = [["frame-gzip"], ["matrix-bzip2"], ["xts-xz"], ["two-plain", "frame"], ["two-plain", "named"]].map(
  ([name, sheet]) => ({ path: `test/files/fixtures/${name}.rda`, sheet }),
);
const values = Array.from({ length: 39 }, (_, day) => 100 + day / 4);

test.each(FIXTURES)("reads $path $sheet", async ({ path, sheet }) => {
  const series = await readSeries(path, { sheet });
  expect(series).toMatchObject({ column: "close", values, dropped: 1 });
  expect([series.dates[0], series.dates.at(-1)]).toEqual(["2024-02-12", "2024-03-21"]);
});

test("asks which of several objects", async () => {
  await expect(readSeries(FIXTURES[3].path)).rejects.toThrow(/"frame", "named"; choose one with --sheet/);
});

/** A message of ours, and not an accident of the runtime. */
function expectClear(error) {
  expect(error.message).toMatch(/damaged\.rda: \S/);
  expect(error.cause.constructor.name, error.message).toMatch(/^(Limit|Choice)?Error$/);
}

test.each(FIXTURES)("$path $sheet, cut short anywhere, gives a clear error", async ({ path, sheet }) => {
  const bytes = readFileSync(path);
  const cut = (length) =>
    readSeries(write(bytes.subarray(0, length), "damaged.rda"), { sheet }).then(
      () => expect.unreachable(),
      expectClear,
    );
  await fc.assert(fc.asyncProperty(fc.nat(bytes.length - 12), cut), { seed: 1, numRuns: 80 });
});

test.each(FIXTURES)("$path $sheet, with bytes changed, gives a clear error or a series", async ({ path, sheet }) => {
  const bytes = readFileSync(path);
  const changes = fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 });
  const damage = async (list) => {
    const copy = Buffer.from(bytes);
    for (const [position, byte] of list) copy[position] = byte;
    // Only compression carries a checksum, by which a changed number can be noticed.
    const check = (series) =>
      sheet ? expect(series.values.every(Number.isFinite)).toBe(true) : expect(series.values).toEqual(values);
    await readSeries(write(copy, "damaged.rda"), { sheet }).then(check, expectClear);
  };
  await fc.assert(fc.asyncProperty(changes, damage), { seed: 2, numRuns: 300 });
});
