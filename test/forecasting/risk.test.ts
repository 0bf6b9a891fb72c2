import { quantile } from "simple-statistics";
import { expect, test } from "vitest";
import * as lab from "../../src/index.js";
import { average, column, demGbp, expectNear, expectRelative, readJson, sp500 } from "../support.js";

const dates = column("data/bundled/sp500.csv", 0, String).slice(1);
const gjr = lab.fit(
  sp500.slice(0, 5000),
  { variance: lab.gjr(), errors: lab.studentT() },
  { dates: dates.slice(0, 5000) },
);

test.each(["model", "historical"])(
  "ten days' risk by the %s method agrees with a million paths of arch 7.2",
  (method) => {
    const [valueAtRisk, expectedShortfall] = readJson("test/reference/arch.json").tenDays[method];
    const ours = lab.risk(gjr, { horizon: 10, method });
    // About three Monte Carlo errors.
    expectRelative(ours.valueAtRisk, valueAtRisk, 0.035);
    expectRelative(ours.expectedShortfall, expectedShortfall, 0.045);
    expect(ours).toMatchObject({
      horizon: 10,
      method,
      target: lab.forecast(gjr, { horizon: 10 }).targets[9],
      warnings: [],
    });
  },
);

test("several days of normal AR(1) returns have the risk of their sum's normal distribution", () => {
  const fixed = { mu: 0.1, phi: 0.5, omega: 4, alpha: 0 };
  const fit = lab.fit(demGbp, { variance: lab.arch(), mean: lab.ar(1) }, { fixed });
  const [mean, deviation] = [0.3 + 0.875 * (demGbp.at(-1) - 0.1), 2 * Math.hypot(1.75, 1.5, 1)];
  const { valueAtRisk, expectedShortfall } = lab.risk(fit, { horizon: 3, level: 0.95 });
  expectRelative(valueAtRisk, 1.644854 * deviation - mean, 0.015);
  expectRelative(expectedShortfall, 2.062713 * deviation - mean, 0.015);
  const seeded = (seed) => lab.risk(fit, { horizon: 3, paths: 1000, seed }).valueAtRisk;
  expect([seeded(1) === seeded(1), seeded(1) === seeded(2)]).toEqual([true, false]);
});

test("one day's filtered historical simulation scales the standardised residuals' own tail", () => {
  const z = Array.from(gjr.standardisedResiduals);
  const cut = quantile(z, 0.025);
  const { mean, volatility } = lab.forecast(gjr);
  const { valueAtRisk, expectedShortfall } = lab.risk(gjr, { level: 0.975, method: "historical" });
  expectNear(valueAtRisk, -mean[0] - volatility[0] * cut, 1e-12);
  expectNear(expectedShortfall, -mean[0] - volatility[0] * average(z.filter((value) => value <= cut)), 1e-12);
});

test("filtered historical simulation mends a backtest under the wrong distribution", () => {
  const params = { mu: 0, omega: 0.05, alpha: 0.08, beta: 0.87, nu: 5, skew: -0.4 };
  const { returns } = lab.simulate({ variance: lab.garch(), errors: lab.skewT() }, params, { length: 9000 });
  const shares = [];
  const [model, historical] = ["model", "historical"].map((method) =>
    lab.rollingForecast(
      returns,
      { variance: lab.garch() },
      { window: 3000, refitEvery: 1500, method, onProgress: (share) => shares.push(share) },
    ),
  );
  expect(lab.kupiec(model.breaches, 0.99).pValue).toBeLessThan(1e-6);
  expect(lab.kupiec(historical.breaches, 0.99).pValue).toBeGreaterThan(0.05);
  const first = lab.risk(lab.fit(returns.slice(0, 3000), { variance: lab.garch() }), { method: "historical" });
  expectRelative(historical.expectedShortfall[0], first.expectedShortfall, 1e-12);
  expect(shares.slice(0, 4)).toEqual([0.25, 0.5, 0.75, 1]);
});

test("a posterior's risk over several days is that of its predictive distribution", async () => {
  const few = demGbp.slice(0, 20);
  const options = { fixed: { omega: 1, alpha: 0 }, priors: { mu: lab.normalPrior(0, 1e6) }, draws: 1000 };
  const posterior = await lab.sample(few, { variance: lab.arch() }, options);
  const expected = 2.326348 * Math.sqrt(5 + 25 / 20) - 5 * average(few);
  expectRelative(lab.risk(posterior, { horizon: 5, paths: 40_000 }).valueAtRisk, expected, 0.05);
});

test("prices given as returns have a negative value at risk, which is warned of", () => {
  const prices = column("data/bundled/sp500.csv", 4).slice(0, 300).with(200, -1);
  const loss = lab.risk(lab.fit(prices, { variance: lab.arch() }));
  expect(loss.valueAtRisk).toBeLessThan(0);
  expect(lab.summarise(loss)).toMatch(/value at risk is negative.*prices/);
  const backtest = lab.rollingForecast(prices, { variance: lab.arch() }, { window: 280, dates: dates.slice(0, 300) });
  expect(backtest.warnings.join()).toContain(`negative on ${dates[280]}`);
});

test.each([
  [{ horizon: 0 }, /horizon must be/],
  [{ method: "bootstrap" }, /method must be one of "model", "historical"/],
  [{ level: 0.9999, method: "historical" }, /needs at least 10000 returns/],
  [{ horizon: 5, paths: 100, level: 0.999 }, /needs at least 1000 paths/],
  [{ horizon: 5000, paths: 1e6 }, /paths × horizon/],
])("risk refuses %o", (options, message) => expect(() => lab.risk(gjr, options)).toThrow(message));
