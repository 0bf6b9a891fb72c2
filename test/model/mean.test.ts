import { describe, expect, test } from "vitest";
import * as lab from "../../src/index.js";
import {
  allErrors,
  demGbp,
  expectNear,
  expectRelative,
  fullMean,
  readJson,
  simulated,
  typicalParams,
} from "../support.js";

const fromArch = readJson("test/reference/arch.json");
const fromR = readJson("test/reference/r.json");
const fridays = demGbp.map((_, day) => (day % 5 === 0 ? 1 : 0));

test("ARMA(1,1) on DEM/GBP agrees with fGarch, whose first residual is 0", () => {
  const { params, standardErrors, logLikelihood, converged } = lab.fit(demGbp, {
    variance: lab.garch(),
    mean: lab.arma(1, 1),
  });
  const [intercept, phi, theta, omega, alpha, beta, theirs] = fromR.arma;
  const expected = { mu: intercept / (1 - phi), phi, theta, omega, alpha, beta };
  expect(converged).toBe(true);
  expectNear(logLikelihood, theirs, 0.02);
  Object.keys(expected).forEach((name, index) =>
    expectNear(params[name], expected[name], 0.2 * fromR.armaErrors[index], name),
  );
  expectRelative(standardErrors.hessian.beta, fromR.armaErrors[5], 0.02);
});

test.each([
  ["variance", { inMean: "variance" }],
  ["volatility", { inMean: "volatility" }],
  ["slope", { regressor: fridays }],
])("the %s term agrees with arch 7.2 on DEM/GBP", (name, terms) => {
  const fit = lab.fit(demGbp, { variance: lab.garch(), mean: lab.linearMean(terms) });
  expect([fit.converged, Object.keys(fit.params)]).toEqual([true, Object.keys(fromArch[name].params)]);
  expectNear(fit.logLikelihood, fromArch[name].logLikelihood, 0.005);
  for (const [key, value] of Object.entries(fromArch[name].params)) expectNear(fit.params[key], value, 1e-4, key);
});

test.each([
  ["gjr", "variance"],
  ["egarch", "volatility"],
  ["aparch", "volatility"],
  ["logGarch", "volatility"],
])("with every term at once, the likelihood of %s is NumPy's", (name, inMean) => {
  const model = {
    variance: lab[name]({ regressor: demGbp.map((_, day) => Math.cos(day) ** 2) }),
    mean: lab.linearMean({ ar: 1, ma: 2, regressor: demGbp.map((_, day) => Math.abs(Math.sin(day))), inMean }),
  };
  const { params, value } = fromArch.everyTerm[name];
  expectNear(lab.logLikelihood(demGbp, model, params), value, 1e-9);
});

const DAYS = 400;

describe.each([
  ["volatility", "ma", { phi: 0.4 }],
  ["variance", "ar", { theta: 0.3 }],
])("lags, regressors and a %s premium", (inMean, absent, lag) => {
  // With both AR and MA terms, each fit would try several starts.
  const mean = lab.linearMean({ ...fullMean(DAYS, inMean), [absent]: 0 });
  const model = { variance: lab.gjr(), errors: lab.studentT(), mean };
  const params = { ...typicalParams(model), ...lag, slope: 0.5, premium: 0.4 };
  const drawn = lab.simulate(model, params, { length: DAYS });
  const slice = (from, to) => mean.regressor.map((column) => column.slice(from, to));
  const until = (to) => ({ ...model, mean: lab.linearMean({ ...mean, regressor: slice(0, to) }) });
  const early = lab.fit(drawn.returns.slice(0, 300), until(300), { fixed: params });

  test("filtering recovers the simulated variances, and each mean leaves the day's residual", () => {
    const later = lab.filter(early, drawn.returns.slice(300), { meanRegressor: slice(300, DAYS) });
    later.variance.forEach((variance, day) => {
      expectRelative(variance, drawn.variance[300 + day], 1e-9);
      expectNear(
        later.mean[day] + Math.sqrt(variance) * later.standardisedResiduals[day],
        drawn.returns[300 + day],
        1e-12,
      );
    });
    expect(lab.filter(early, drawn.returns.slice(300), { regressor: slice(300, DAYS) })).toEqual(later);
    expect(() => lab.filter(early, [1])).toThrow(/meanRegressor is needed/);
  });

  test("the forecast mean is that of futures which are filtered one by one", () => {
    const { mean: expected, warnings } = lab.forecast(early, { horizon: 2, meanRegressor: slice(300, 302) });
    const meansAfter = (value) => lab.filter(early, [value, 0], { meanRegressor: slice(300, 302) });
    const {
      mean: [first],
      variance,
    } = meansAfter(0);
    const second = lab.errorLaw(early).expect((z) => meansAfter(first + Math.sqrt(variance[0]) * z).mean[1], -60, 60);
    expect([warnings, expected[0]]).toEqual([[], expect.closeTo(first, 12)]);
    expectNear(expected[1], second, inMean === "variance" ? 1e-5 : 0.002);
    expect(lab.forecast(early).warnings.join()).toMatch(/mean's regressor is unknown/);
  });

  test("a backtest sees no later return", () => {
    const options = { window: 300, refitEvery: 60 };
    const before = lab.rollingForecast(drawn.returns, model, options);
    const after = lab.rollingForecast(
      drawn.returns.map((value, day) => (day < 350 ? value : 2 * value)),
      model,
      options,
    );
    expect(after.valueAtRisk.slice(0, 51)).toEqual(before.valueAtRisk.slice(0, 51));
    expect(after.mean[51]).not.toBe(before.mean[51]);
    const first = lab.risk(lab.fit(early.returns, until(300)), { meanRegressor: slice(300, 301) });
    expectRelative(before.valueAtRisk[0], first.valueAtRisk, 1e-12);
    expect(before.warnings.join()).toMatch(/same day's value/);
  });

  test("the fit is the same in any unit, and however a regressor is coded", () => {
    const plain = lab.fit(drawn.returns, model);
    const recoded = lab.linearMean({
      ...mean,
      regressor: mean.regressor.map((column) => column.map((x) => 2000 - 50 * x)),
    });
    const other = lab.fit(
      drawn.returns.map((value) => value / 100),
      { ...model, mean: recoded },
    );
    expectNear(other.logLikelihood - DAYS * Math.log(100), plain.logLikelihood, 1e-6);
    expectRelative(-5000 * other.params.slope, plain.params.slope, 1e-5);
    expectRelative(other.params.premium, plain.params.premium * (inMean === "variance" ? 100 : 1), 1e-4);
  });
});

test.each(allErrors)("an ARMA mean with a premium is fitted under $label errors", (errors) => {
  const model = { variance: lab.garch(), errors, mean: lab.linearMean({ ma: 1, inMean: "volatility" }) };
  const returns = simulated(model, 800);
  const fit = lab.fit(returns, model);
  expect(fit.converged).toBe(true);
  expect(fit.logLikelihood).toBeGreaterThan(lab.logLikelihood(returns, model, typicalParams(model)));
});

test("the posterior of a premium centres on its estimate", async () => {
  const model = { variance: lab.garch(), mean: lab.linearMean({ ma: 1, inMean: "variance" }) };
  const returns = demGbp.slice(0, 600);
  const { summary } = await lab.sample(returns, model, { draws: 600, burnIn: 300 });
  const { params } = lab.fit(returns, model);
  for (const name of ["theta", "premium"]) expectNear(summary[name].mean, params[name], 0.7 * summary[name].sd, name);
});

test("a mean is named by its terms", () => {
  const name = (mean) => lab.describeModel({ variance: lab.arch(), mean }).split("errors, ")[1];
  expect([lab.linearMean(), lab.arma(2, 0), lab.arma(0, 1), fullMean(5, "variance")].map(name)).toEqual([
    "constant mean",
    "AR(2) mean",
    "MA(1) mean",
    "ARMA(2,2) mean with 2 regressors and a variance premium",
  ]);
});

test.each([
  [() => lab.arma(1, 21), /ma must be a whole number from 0 to 20/],
  [() => lab.linearMean({ inMean: true }), /inMean must be one of "volatility", "variance"/],
  [() => lab.linearMean({ regressors: [1] }), /unknown key "regressors"/],
  [() => lab.fit(demGbp, { variance: lab.garch(), mean: lab.arma }), /model\.mean must be.*a function/],
  [
    () => lab.fit(demGbp, { variance: lab.garch(), mean: lab.linearMean({ regressor: [1, 2] }) }),
    /mean's regressor has length 2/,
  ],
  [
    () => lab.fit(demGbp, { variance: lab.logGarch(), mean: lab.linearMean({ inMean: "variance" }) }),
    /cannot be estimated with an in-mean term.*pole/,
  ],
  [() => lab.forecast(lab.fit(demGbp, { variance: lab.arch() }), { meanRegressor: [1] }), /the mean has none/],
])("%s", (call, message) => expect(call).toThrow(message));
