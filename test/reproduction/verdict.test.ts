import { expect, test } from "vitest";
import { judge, published } from "../../src/notebook.js";

const hundred = Array.from({ length: 101 }, (_, value) => value);

test.each([
  ["1567.71", 1567.7052, "matches"],
  ["1567.71", 1567.721, "close"],
  ["0.0900", 0.0902, "close"],
  ["0.0900", 0.092, "differs"],
  ["8.63e-5", 8.639e-5, "matches"],
  ["8.63e-5", 8.643e-5, "close"],
  ["3", 4, "differs"],
  ["0.50", { estimate: 0.6, spread: 0.051 }, "close"],
  ["0.50", { estimate: 0.6, spread: 0.049 }, "differs"],
  ["0.500", { estimate: 0.502, spread: null }, "differs"],
  ["96.0", { replications: hundred }, "close"],
  ["99.0", { replications: hundred }, "differs"],
  ["3.2", Infinity, "differs"],
  ["145.68", "run time", "not compared"],
])("%s against %j is %s", (printed, ours, verdict) => expect(judge(printed, ours).verdict).toBe(verdict));

const claimsWith = (standings, ours) => {
  const datasets = Object.fromEntries(
    ["jpy-idr", "eur-idr"].map((name, index) => [name, { name, standing: standings[index] }]),
  );
  return published("arch-nct", datasets)
    .compare("table6", ours)
    .rows.map(({ cells }) => cells[1].claim);
};

test("a stand-in earns no verdict even when it agrees, and a difference has a note", () => {
  const [yen, euro] = claimsWith(["proxy", "close"], () => 307.8);
  expect(yen).toMatchObject({ id: "table6/jpy-idr/t", published: 307.8, data: "proxy", verdict: "not compared" });
  expect(euro).toMatchObject({ verdict: "differs", note: expect.stringMatching(/marginal likelihoods/) });
});

test("a figure cannot be left out", () => {
  expect(() => claimsWith(["close", "close"], () => undefined)).toThrow(/no result was given for table6/);
});
