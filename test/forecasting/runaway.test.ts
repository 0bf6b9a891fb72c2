import { expect, test } from "vitest";
import * as lab from "../../src/index.js";
import { column, demGbp, expectNear, sp500 } from "../support.js";

const dates = column("data/bundled/sp500.csv", 0, String).slice(1);

test.each([lab.normal(), lab.studentT()])(
  "EGARCH with $label errors is backtested on yearly windows through 2008",
  (errors) => {
    const options = { window: 250, refitEvery: 40, dates: dates.slice(1600, 2200) };
    const { variance, refits, warnings } = lab.rollingForecast(
      sp500.slice(1600, 2200),
      { variance: lab.egarch(), errors },
      options,
    );
    // The daily variance of these months lay between about 0.3 and 10.
    expect([variance.length, variance.every((value) => value > 0.03 && value < 60)]).toEqual([350, true]);
    const held = refits.filter(({ fallback, forced }) => fallback || forced);
    expect(held.length).toBeGreaterThan(0);
    for (const { params } of held) expect(params.alpha).toBeGreaterThan(Math.abs(params.gamma) - 1e-9);
    expect(warnings.join()).toMatch(/α ≥ \|γ\|.* The first is on 200[78]-/);
  },
);

test("a filter warns of a variance that runs away, with its date, and refuses one that is no number", () => {
  // Each large z lowers the variance, and so makes the next z larger.
  const fixed = { omega: 0.2, alpha: -0.2, beta: 0.9, gamma: 0 };
  const swings = (size, length) => Array.from({ length }, (_, day) => (day % 2 ? size : -size));
  const fit = lab.fit(swings(1, 100), { variance: lab.egarch(), mean: "zero" }, { fixed });
  expect(lab.filter(fit, swings(1, 30)).warnings).toEqual([]);
  const { warnings } = lab.filter(fit, swings(3, 4), { dates: dates.slice(0, 4) });
  expect(warnings.join()).toContain(`runs away on ${dates[3]}`);
  expect(() => lab.filter(fit, swings(3, 30))).toThrow(
    /variance at index \d+ of newReturns is .* not a positive, finite number/,
  );

  const collapsing = lab.fit([...swings(1, 100), ...swings(3, 5)], fit.model, { fixed });
  for (const figures of [lab.forecast(collapsing), lab.risk(collapsing)])
    expect(figures.warnings.join()).toMatch(/runs away on T\+1/);
});

test.each([lab.garch(), lab.arch(), lab.gjr(), lab.egarch(), lab.logGarch(), lab.aparch(), lab.figarch()])(
  "the crises of 2008 and 2020 are no runaway of $label",
  (variance) => expect(lab.filter(lab.fit(sp500.slice(0, 1900), { variance }), sp500.slice(1900)).warnings).toEqual([]),
);

test("residuals that run away with the variance do not hide it", () => {
  const fixed = { mu: 0, theta: 1.9, theta2: 0, theta3: 0, omega: 0.1, alpha: 0.1, beta: 0.8 };
  const fit = lab.fit(Array(30).fill(0).with(29, 1), { variance: lab.garch(), mean: lab.arma(0, 3) }, { fixed });
  expect(lab.filter(fit, demGbp.slice(0, 20)).warnings.join()).toMatch(/runs away at index \d/);
});

test("an explosive forecast is warned of, and an infinite one refused", () => {
  const fixed = { mu: 0, omega: 0.02, alpha: 0.3, beta: 0.7, nu: 4 };
  const fit = lab.fit(demGbp, { variance: lab.garch(), errors: lab.studentT({ standardised: false }) }, { fixed });
  expect(lab.forecast(fit, { horizon: 50 }).warnings.join()).toMatch(/expected variance runs away: by T\+\d+/);
  expect(lab.risk(fit, { horizon: 50, paths: 500 }).warnings.join()).toMatch(/runs away on over 5%/);
  expect(() => lab.forecast(fit, { horizon: 5000 })).toThrow(/forecast for T\+\d+ is .* not a positive, finite number/);
});

test("a negative effect that outweighs the variance stops a filter, and makes a backtest refit without it", () => {
  const regressor = demGbp.slice(0, 700).map((_, day) => (day === 650 ? 1000 : day % 200 < 100 ? 0 : 1));
  const returns = regressor.map((x, day) => demGbp[day] * (x === 1 ? 0.4 : 1));
  const fit = lab.fit(returns.slice(0, 600), { variance: lab.arch({ regressor: regressor.slice(0, 600) }) });
  expect(() => lab.filter(fit, returns.slice(600), { regressor: regressor.slice(600) })).toThrow(
    /index 51 .* regressor's effect/,
  );
  const { refits, variance, warnings } = lab.rollingForecast(
    returns,
    { variance: lab.arch({ regressor }) },
    { window: 600, refitEvery: 100 },
  );
  expect([Math.min(...variance) > 0, refits[1]]).toMatchObject([
    true,
    { day: 651, forced: true, params: { effect: 0 } },
  ]);
  expect(warnings.join()).toMatch(/had run away.*index 651/);
});

test("the predictive forecast of EGARCH-t on a year of returns does not swing with the seed, and says what it is", async () => {
  const model = { variance: lab.egarch(), errors: lab.studentT() };
  const forecasts = [];
  for (const seed of [1, 2])
    forecasts.push(
      lab.forecast(await lab.sample(sp500.slice(4300, 4550), model, { seed, draws: 3000 }), { horizon: 5 }),
    );
  // Their means over the draws differ a hundredfold; the medians only as much as two short chains do.
  forecasts[0].variance.forEach((value, step) =>
    expectNear(Math.log(value / forecasts[1].variance[step]), 0, Math.LN2),
  );
  for (const { variance } of forecasts) expect(Math.max(...variance.slice(1))).toBeLessThan(variance[0]);
  expect(forecasts[0].medianFrom).toBeLessThan(2);
  expect(forecasts[0].warnings.join()).toMatch(/From T\+[12] on, the variance is the posterior median/);
});
