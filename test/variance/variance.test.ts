import { expect, test } from "vitest";
import * as lab from "../../src/index.js";
import { LagFilter } from "../../src/variance/lag-filter.js";
import {
  column,
  demGbp,
  expectNear,
  expectRelative,
  readJson,
  SHARED,
  sp500,
  testWithRealData,
  whiteNoise,
} from "../support.js";

const fromArch = readJson("test/reference/arch.json");

test("FIGARCH on DEM/GBP agrees with arch 7.2", () => {
  const { params, logLikelihood, converged } = lab.fit(demGbp, { variance: lab.figarch() });
  expect(converged).toBe(true);
  expectNear(logLikelihood, fromArch.figarch.logLikelihood, 0.005);
  for (const [name, value] of Object.entries(fromArch.figarch.params)) expectNear(params[name], value, 1e-4, name);
});

test("FIGARCH's variances and forecasts are those of arch 7.2", () => {
  const { params, variance, forecast } = fromArch.figarchPath;
  const fit = lab.fit([...sp500, ...sp500.toReversed()], { variance: lab.figarch(), mean: "zero" }, { fixed: params });
  for (const day in variance) expectRelative(fit.variance[day], variance[day], 1e-11, day);
  lab.forecast(fit, { horizon: 20 }).variance.forEach((value, step) => expectRelative(value, forecast[step], 1e-11));
});

test("at d = 0, FIGARCH is GARCH, half-life included", () => {
  const model = { variance: lab.figarch(), mean: "zero" };
  const params = { omega: 0.1, alpha: 0.5, beta: 0.3, d: 0 };
  const garch = lab.fit(
    demGbp,
    { variance: lab.garch(), mean: "zero" },
    { fixed: { omega: 0.1, alpha: 0.2, beta: 0.3 } },
  );
  expectRelative(lab.fit(demGbp, model, { fixed: params }).variance.at(-1), garch.variance.at(-1), 1e-12);
  expectNear(lab.halfLife({ model, params }), 1, 1e-9);
});

test("filtering by Fourier transforms gives the direct sums, for every length", () => {
  const weights = Float64Array.from(whiteNoise(13, "weights"));
  for (let days = 1; days <= 140; days++) {
    const [input, output] = [Float64Array.from(whiteNoise(days, days)), new Float64Array(days)];
    new LagFilter(weights, input, days).apply(output, 0, days);
    const direct = (day) =>
      weights.reduce((sum, weight, lag) => sum + (lag > 0 && lag <= day ? weight * input[day - lag] : 0), 0);
    expect(Math.max(...output.map((value, day) => Math.abs(value - direct(day))))).toBeLessThan(1e-13);
  }
});

const CODINGS = [
  [0, 1],
  [1, 0],
  [-1, 1],
  [2, 1],
  [1000, 1001],
  [0, 1e-4],
];

testWithRealData("a dummy for July 2012 onward reaches −5859.113 however it is coded", () => {
  const path = `${SHARED}/data/series/sp500-2017.csv`;
  for (const [before, after] of CODINGS) {
    const regressor = column(path, 0, (date) => (date < "2012-07" ? before : after));
    const { logLikelihood, params, converged } = lab.fit(column(path, 1), { variance: lab.garch({ regressor }) });
    expect([converged, logLikelihood]).toEqual([true, expect.closeTo(-5859.113, 3)]);
    expect(params.effect * (after - before)).toBeLessThan(0);
  }
});

test.each(["garch", "gjr", "egarch", "logGarch", "aparch"])(
  "%s gives the same fit however a dummy is coded",
  (name) => {
    const returns = demGbp.slice(0, 1000);
    const [first, ...others] = [CODINGS[0], CODINGS[3], CODINGS[4]].map(([before, after]) => {
      const fit = lab.fit(returns, {
        variance: lab[name]({ regressor: returns.map((_, day) => (day < 700 ? before : after)) }),
      });
      const step = after - before;
      const ahead = lab.forecast(fit, { horizon: 3, regressor: [after, before], paths: 100 }).variance[2];
      return [fit.logLikelihood, fit.params.effect * step, fit.standardErrors.robust.effect, ahead];
    });
    for (const other of others) other.forEach((value, index) => expectRelative(value, first[index], 1e-4));
    expect(first[0]).toBeGreaterThan(lab.fit(returns, { variance: lab[name]() }).logLikelihood);
  },
);

test("an effect acts on the log-variance a day later, in the sample and in forecasts", () => {
  const regressor = whiteNoise(demGbp.length, "x");
  const fixed = { omega: 0.1, alpha: 0, beta: 0.5, gamma: 0, effect: -0.3 };
  const fit = lab.fit(demGbp, { variance: lab.egarch({ regressor }), mean: "zero" }, { fixed });
  const next = (variance, x) => Math.exp(0.1 - 0.3 * x) * Math.sqrt(variance);
  expectRelative(fit.variance[10], next(fit.variance[9], regressor[9]), 1e-12);
  const { variance } = lab.forecast(fit, { horizon: 3, regressor: [2, -1] });
  expectRelative(variance[2], next(next(next(fit.variance.at(-1), regressor.at(-1)), 2), -1), 1e-12);
});

test("stable EGARCH holds alpha at |gamma| where the maximum has it below", () => {
  const [free, held] = [false, true].map((stable) =>
    lab.fit(sp500.slice(0, 1500), { variance: lab.egarch({ stable }) }),
  );
  expect(free.params.alpha).toBeLessThan(-free.params.gamma);
  expectNear(held.params.alpha, -held.params.gamma, 1e-12);
});

test.each([
  [() => lab.figarch({ regressor: [1] }), /unknown key "regressor"/],
  [() => lab.figarch({ truncation: 5 }), /truncation must be/],
  [() => lab.gjr({ regressor: [1, NaN] }), /regressor holds NaN at index 1/],
  [() => lab.fit(demGbp, { variance: lab.aparch({ regressor: [1, 2] }) }), /regressor has length 2/],
])("%s", (call, message) => expect(call).toThrow(message));
