import { describe, expect, test } from "vitest";
import * as lab from "../../src/index.js";
import { column, demGbp, expectNear, SHARED, sp500, testWithRealData } from "../support.js";

const dates = column("data/bundled/sp500.csv", 0, String).slice(1);
const yearOf = (year) => sp500.filter((_, day) => dates[day].startsWith(String(year)));

describe("EGARCH on a year of returns", () => {
  const model = { variance: lab.egarch(), errors: lab.studentT() };

  /** Wintenberger's empirical condition: the mean of ln|∂ ln σ²(t+1) / ∂ ln σ²(t)| must not be positive. */
  const contraction = ({ params: { alpha, beta, gamma }, standardisedResiduals }) =>
    standardisedResiduals.reduce((sum, z) => sum + Math.log(Math.abs(beta - (alpha * Math.abs(z) + gamma * z) / 2)), 0);

  test.each([2000, 2001, 2005, 2006, 2007, 2009])("%d is invertible, and stable or warned of", (year) => {
    const fit = lab.fit(yearOf(year), model);
    expect(fit.converged).toBe(true);
    expect(contraction(fit)).toBeLessThan(1e-3);
    expect(fit.warnings.join()).toMatch(fit.fallback ? /fallback estimates/ : /may run away/);
    if (!fit.fallback) return;
    expect(fit.params.alpha).toBeGreaterThan(Math.abs(fit.params.gamma) - 1e-12);
    expectNear(
      fit.logLikelihood,
      lab.fit(fit.returns, { ...model, variance: lab.egarch({ stable: true }) }).logLikelihood,
      1e-9,
    );
  });

  test("a maximum at which shocks lower the variance is kept, with a warning", () => {
    const fit = lab.fit(sp500.slice(550, 800), { variance: lab.egarch(), errors: lab.studentT() });
    expect([fit.converged, fit.fallback]).toEqual([true, false]);
    expect(fit.warnings.join()).toMatch(/may run away/);
    expect(lab.fit(sp500, model).warnings).toEqual([]);
  });

  test("fixed values that are not invertible are no success, and leave no fallback", () => {
    const fit = lab.fit(yearOf(2005), model, { fixed: { omega: 0.01, alpha: -0.005, beta: 1, gamma: 0 } });
    expect([fit.converged, fit.fallback]).toEqual([false, false]);
    expect(fit.warnings.join()).toMatch(/not invertible/);
  });

  test("a posterior that carries the risk says so", async () => {
    const { warnings } = await lab.sample(yearOf(2005), model, { draws: 300, burnIn: 200 });
    expect(warnings.join()).toMatch(/run away/);
  });
});

describe("repeated returns", () => {
  const some = sp500.slice(0, 1500);
  const every = (step, value = 0) => some.map((each, day) => (day % step === step - 1 ? value : each));
  const fit = (returns, errors, mean = "constant") => lab.fit(returns, { variance: lab.garch(), errors, mean });

  test.each([
    [
      "every eighth under GED",
      every(8),
      lab.ged(),
      "constant",
      /degenerate: 18\d of 1500 returns are exactly zero.*spike/,
    ],
    ["with no mean", every(6), lab.ged(), "zero", /exactly zero.*spike/],
    ["shifted off zero", every(6, 0.02), lab.ged(), "constant", /exactly 0.02.*spike/],
    ["every other under t", every(2), lab.studentT(), "constant", /exactly zero.*spike/],
    ["a suspension at the end", some.slice(0, 500).fill(0, 440), lab.normal(), "constant", /variance collapses/],
  ])("%s make a fit degenerate", (_, returns, errors, mean, message) => {
    const { degenerate, warnings } = fit(returns, errors, mean);
    expect(degenerate).toBe(true);
    expect(warnings.join()).toMatch(message);
  });

  test("zeros that do no harm, or fat tails that are not their doing, do not", () => {
    expect(fit(every(8), lab.studentT()).degenerate).toBe(false);
    const model = { variance: lab.garch(), errors: lab.ged(), mean: "zero" };
    const { returns } = lab.simulate(model, { omega: 0.1, alpha: 0.1, beta: 0.8, nu: 0.8 }, { length: 1500 });
    expect(
      fit(
        returns.map((each, day) => (day % 250 ? each : 0)),
        lab.ged(),
        "zero",
      ).degenerate,
    ).toBe(false);
    const flattered = fit(every(14), lab.ged());
    expect(flattered.degenerate).toBe(false);
    expect(flattered.warnings.join()).toMatch(/exactly zero, which pulls the GED's nu down/);
  });
});

describe("no false success", () => {
  test("APARCH on a pegged rate with one devaluation crosses the cusps to its maximum", () => {
    const fit = lab.fit(lab.logReturns(column("test/estimation/simulated-peg.csv", 1)), { variance: lab.aparch() });
    expect(fit.logLikelihood).toBeGreaterThan(-417.334);
    expect(lab.logLikelihood(fit.returns, fit.model, fit.params)).toBeCloseTo(fit.logLikelihood, 8);
    expect(fit.warnings.join()).toMatch(/cusp/);
  });

  // Each level is the log-likelihood at a point that another search, by plain restarts, has reached.
  test.each([
    [sp500.slice(596, 1096), { variance: lab.aparch(), errors: lab.skewT() }, -771.138554],
    [sp500.slice(163, 413), { variance: lab.aparch(), errors: lab.skewT() }, -412.363062],
    [demGbp.slice(1230, 1480), { variance: lab.aparch() }, -128.229142],
    [demGbp.slice(963, 1213), { variance: lab.aparch(), errors: lab.ged() }, -54.594046],
    [sp500.slice(528, 778), { variance: lab.aparch(), mean: lab.ar(1) }, -455.683613],
    [sp500.slice(4254, 4504), { variance: lab.aparch(), errors: lab.studentT(), mean: lab.ar(1) }, -120.166847],
    [demGbp.slice(385, 685), { variance: lab.aparch(), mean: lab.ar(1) }, -280.050937],
    [sp500.slice(4053, 5053), { variance: lab.garch({ p: 2, q: 2 }), errors: lab.ged() }, -969.754735],
  ])("a maximum that hides among cusps or lags is found: case %#", (returns, model, level) => {
    const { logLikelihood, params } = lab.fit(returns, model);
    expect(logLikelihood).toBeGreaterThan(level - 1e-6);
    expect(lab.logLikelihood(returns, model, params)).toBeCloseTo(logLikelihood, 8);
  });

  test.each([
    [sp500.slice(1394, 1594), lab.garch({ p: 2, q: 2 }), lab.normal(), { alpha: 0, beta: 0 }],
    [sp500.slice(4246, 4496), lab.gjr(), lab.studentT(), { beta: 0 }],
    [demGbp.slice(837, 1087), lab.aparch(), lab.ged(), { beta: 0.046 }],
    [demGbp.slice(1502, 1752), lab.aparch(), lab.skewT(), { beta: 0.983, delta: 4 }],
    [sp500.slice(4248, 4448), lab.aparch(), lab.normal(), { mu: 0.0553, delta: 0.3 }],
    [sp500.slice(2790, 2990), lab.aparch(), lab.ged(), { delta: 0.3 }],
  ])("a fit is not below one held near an edge: case %#", (returns, variance, errors, fixed) => {
    const [free, held] = [{}, { fixed }].map((options) => lab.fit(returns, { variance, errors }, options));
    expect(free.logLikelihood).toBeGreaterThan(held.logLikelihood - 1e-6);
  });

  const dollar = lab.logReturns(column("data/bundled/imf-rupiah.csv", 1).filter(Boolean));

  test.each([
    // Shocks of one sign hardly count here, so alpha trades off against gamma.
    ["a ridge", demGbp.slice(234, 384)],
    ["another ridge", demGbp.slice(229, 379)],
    ["a cusp", dollar.slice(1834, 1934)],
  ])("on %s, the log-likelihood is that of the estimates", (_, returns) => {
    const { model, params, logLikelihood } = lab.fit(returns, { variance: lab.aparch() });
    expectNear(lab.logLikelihood(returns, model, params), logLikelihood, 1e-8);
  });

  test.each([
    [lab.aparch(), lab.ar(1)],
    [lab.aparch(), lab.ar(2)],
    [lab.garch(), lab.arma(1, 1)],
  ])("returns in whole ticks, whose cusps coincide, are fitted: case %#", (variance, mean) => {
    for (const returns of [sp500.slice(0, 100).map(Math.round), demGbp.slice(0, 100).map((r) => Math.round(3 * r))]) {
      const model = { variance, errors: lab.ged() };
      const { params, logLikelihood } = lab.fit(returns, { ...model, mean });
      expectNear(lab.logLikelihood(returns, { ...model, mean }, params), logLikelihood, 1e-8);
      expect(logLikelihood).toBeGreaterThan(lab.fit(returns, model).logLikelihood - 1e-6);
    }
  });

  test("among cusps, no point of a grid over mu and phi is above the fit", () => {
    const model = { variance: lab.aparch(), mean: lab.ar(1) };
    const { logLikelihood, params, returns } = lab.fit(sp500.slice(1132, 1632), model);
    expect(params.delta).toBeLessThan(0.5);
    const steps = Array.from({ length: 41 }, (_, step) => (step - 20) / 400);
    const levels = steps.flatMap((first) =>
      steps.map((second) =>
        lab.logLikelihood(returns, model, { ...params, mu: params.mu + first, phi: params.phi + second }),
      ),
    );
    expect(Math.max(...levels)).toBeLessThan(logLikelihood + 1e-8);
  });

  testWithRealData("Log-GARCH with non-central t errors on a year of the yen is above its case skew = 0", () => {
    const returns = column(`${SHARED}/data/series/jpy-idr.csv`, 1).slice(915, 1165);
    const { logLikelihood } = lab.fit(returns, { variance: lab.logGarch(), errors: lab.noncentralT() });
    expect(logLikelihood).toBeGreaterThan(-299.086);
  });

  testWithRealData("on a few months of an index, a fit is not below one with a parameter held", () => {
    for (const [series, from, to, variance, errors, fixed] of [
      ["djia-2017", 2508, 2608, lab.aparch(), lab.studentT(), { delta: 0.3 }],
      ["ftse-2013", 2821, 2921, lab.aparch(), lab.skewT(), { delta: 0.3 }],
      // This one is barely invertible, and its maximum lies behind a kink.
      ["djia-2017", 3358, 3558, lab.egarch(), lab.studentT(), { mu: -0.028 }],
    ]) {
      const returns = column(`${SHARED}/data/series/${series}.csv`, 1).slice(from, to);
      const [free, held] = [{}, { fixed }].map((options) => lab.fit(returns, { variance, errors }, options));
      expect(free.logLikelihood, `${series}, ${variance.label}`).toBeGreaterThan(held.logLikelihood - 1e-6);
    }
  });

  test("a model never ends below one that it contains", () => {
    const t = { variance: lab.garch(), errors: lab.studentT() };
    const normal = { variance: lab.garch() };
    const pairs = [
      [{ ...t, errors: lab.skewT() }, t],
      [{ ...t, variance: lab.garch({ p: 2, q: 2 }) }, t],
      [{ ...t, variance: lab.gjr() }, t],
      [{ ...t, mean: lab.arma(1, 1) }, t],
      [{ ...normal, errors: lab.ged() }, normal],
      [{ ...normal, errors: lab.skewNormal() }, normal],
      [{ ...normal, variance: lab.aparch() }, normal],
      [
        { variance: lab.logGarch(), errors: lab.noncentralT() },
        { ...t, variance: lab.logGarch() },
      ],
    ];
    for (const returns of [demGbp.slice(300, 450), demGbp.slice(1700, 1900), yearOf(2004), yearOf(2012)]) {
      for (const [general, special] of pairs) {
        const [higher, lower] = [general, special].map((model) => lab.fit(returns, model).logLikelihood);
        expect(higher, lab.describeModel(general)).toBeGreaterThan(lower - 1e-6);
      }
    }
  });
});

test("a warning about a day gives its date", () => {
  const model = { variance: lab.garch(), errors: lab.studentT() };
  const { warnings } = lab.fit(sp500.slice(0, 800).with(400, -60), model, { dates: dates.slice(0, 800) });
  expect(warnings.join()).toContain(`The return of ${dates[400]}`);
});

test("the covariance is the inverse Hessian of the log-likelihood", () => {
  const model = { variance: lab.arch(), errors: lab.studentT() };
  const returns = demGbp.slice(0, 600);
  const { params, covariance, standardErrors } = lab.fit(returns, model);
  const names = Object.keys(params);
  const step = (name) => 0.01 * standardErrors.hessian[name];
  const at = (first, second, a, b) => {
    const moved = { ...params, [first]: params[first] + a * step(first) };
    return lab.logLikelihood(returns, model, { ...moved, [second]: moved[second] + b * step(second) });
  };
  const bend = (i, j) =>
    (at(i, j, 1, -1) + at(i, j, -1, 1) - at(i, j, 1, 1) - at(i, j, -1, -1)) / (4 * step(i) * step(j));
  for (const row of names) {
    for (const other of names) {
      const product = names.reduce((sum, name) => sum + covariance[row][name] * bend(name, other), 0);
      expectNear((product * step(other)) / step(row), row === other ? 1 : 0, 2e-3, `${row}, ${other}`);
    }
  }
  expect(Object.keys(lab.fit(returns, model, { fixed: { nu: 5 } }).covariance)).toEqual(["mu", "omega", "alpha"]);
  expect(lab.fit(sp500, { variance: lab.gjr() }).covariance.alpha).toEqual({
    mu: 0,
    omega: 0,
    alpha: 0,
    beta: 0,
    gamma: 0,
  });
  expect(lab.fit(returns, { variance: lab.logGarch() }).covariance.mu.alpha).toBe(0);
});
