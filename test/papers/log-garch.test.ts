import { mean, variance } from "simple-statistics";
import { expect, test } from "vitest";
import { unrounded } from "../../src/papers/log-garch/index.js";
import { papersDataset } from "../../src/papers/datasets.js";
import { SHARED, testWithRealData } from "../support.js";

test("unrounded values round to the printed ones, and their errors are uniform and independent", () => {
  const points = unrounded({ alpha: 0.064, beta: 0.921 }, 0.001);
  const rounded = points.map(({ alpha, beta }) => `${alpha.toFixed(3)} ${beta.toFixed(3)}`);
  expect([...new Set(rounded)]).toEqual(["0.064 0.921"]);
  const sums = points.map(({ alpha, beta }) => alpha + beta);
  expect(mean(sums)).toBeCloseTo(0.985, 12);
  // Two uniform errors, each of variance unit²/12.
  expect(variance(sums) / (1e-6 / 6)).toBeCloseTo(1, 1);
});

testWithRealData("the earlier vintage of the S&P 500 has the days and values that R reads", async () => {
  const places = { folder: `${SHARED}/data/sources`, local: SHARED };
  const { dates, returns, standing } = await papersDataset("sp500-2017-earlier", places);
  // R counts 4,618 rows, of which 198 are missing and 2 are zero.
  const first = dates.indexOf("2000-04-03");
  expect([standing, dates.length - first, dates.at(-1)]).toEqual(["close", 4418, "2017-12-04"]);
  expect(returns[first]).toBeCloseTo(0.436128, 6);
});
