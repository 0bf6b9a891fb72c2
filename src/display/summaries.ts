import { checkFit, type Fit } from "../estimation/fit.js";
import { describeModel } from "../model/model.js";
import type { Posterior } from "../bayes/sample.js";
import { quote } from "../numerics/checks.js";
import type { Ranking } from "../analysis/comparison.js";
import { squares, type Description } from "../analysis/descriptives.js";
import { archLm, jarqueBera, ljungBox, signBias, type TestResult } from "../analysis/diagnostics.js";
import type { Forecast } from "../forecasting/forecast.js";
import { christoffersen, kupiec } from "../analysis/forecast-tests.js";
import { halfLife, persistence } from "../forecasting/long-run.js";
import type { Risk } from "../forecasting/risk.js";
import type { Backtest } from "../forecasting/rolling.js";
import { formatNumber, table, tableText, type Table } from "./table.js";

export type Result = Fit | Posterior | Ranking | Forecast | Backtest | Risk | Table;

const warningNotes = (warnings: string[]): string[] => warnings.map((warning) => `Warning: ${warning}`);

function fitTable(fit: Fit): Table {
  const { hessian, robust } = fit.standardErrors;
  const rows = Object.entries(fit.params).map(([parameter, estimate]) => ({
    parameter: parameter in fit.fixed ? `${parameter} (fixed)` : parameter,
    estimate,
    "std. error": hessian[parameter],
    "robust s.e.": robust[parameter],
    "robust t": robust[parameter] && estimate / robust[parameter],
  }));
  const [logLikelihood, aic, bic] = [fit.logLikelihood, fit.aic, fit.bic].map((value) => value.toFixed(2));
  const days = halfLife(fit);
  return table(describeModel(fit.model), rows, [
    `${fit.observations} returns; log-likelihood ${logLikelihood}; AIC ${aic}; BIC ${bic}; ${fit.converged ? "converged" : "NOT converged"}.`,
    `Persistence ${formatNumber(persistence(fit))}; ${days < Infinity ? `half-life ${days.toFixed(1)} periods` : "no half-life"}.`,
    ...warningNotes(fit.warnings),
  ]);
}

function posteriorTable({ model, summary, chains, sampler, logLikelihoods, warnings }: Posterior): Table {
  const rows = Object.entries(summary).map(([parameter, { mean, sd, hpd, ess, iact, rhat }]) => {
    return { parameter, mean, sd, "95% HPD from": hpd[0], to: hpd[1], ESS: Math.round(ess), IACT: iact, "R-hat": rhat };
  });
  const run = `${chains} ${chains === 1 ? "chain" : "chains"} of ${logLikelihoods.length / chains} draws, ${sampler} sampler.`;
  return table(`Posterior: ${describeModel(model)}`, rows, [run, ...warningNotes(warnings)]);
}

function rankingTable({ rows, criterion }: Ranking): Table {
  const records = rows.map(({ rank, label, fit, gap }) => {
    const { parameterCount: parameters, logLikelihood, aic, bic, converged } = fit;
    return { rank, model: label, parameters, "log-likelihood": logLikelihood, AIC: aic, BIC: bic, gap, converged };
  });
  return table(`Models ranked by ${criterion.toUpperCase()}`, records);
}

function forecastTable({ origin, targets, variance, volatility, mean, method, warnings }: Forecast): Table {
  const rows = targets.map((target, step) => ({
    ahead: step + 1,
    target,
    mean: mean[step],
    variance: variance[step],
    volatility: volatility[step],
  }));
  return table(`Forecast from ${origin ?? "the last return (T)"}, by ${method}`, rows, warningNotes(warnings));
}

export function testRow(test: string, hypothesis: string, { statistic, pValue }: TestResult): object {
  return { test, "null hypothesis": hypothesis, statistic, "p-value": pValue, "rejected at 5%": pValue < 0.05 };
}

function backtestTable({ model, breaches, level, refits, warnings }: Backtest): Table {
  const { independence, conditionalCoverage } = christoffersen(breaches, level);
  const rows = [
    testRow("Kupiec", "the breach rate is right", kupiec(breaches, level)),
    testRow("Christoffersen", "breaches do not cluster", independence),
    testRow("Conditional coverage", "both", conditionalCoverage),
  ];
  const expected = ((1 - level) * breaches.length).toFixed(1);
  const counts = `${breaches.filter(Boolean).length} breaches in ${breaches.length} days, where ${expected} are expected; ${refits.length} refits.`;
  return table(`Backtest of ${percent(level)} value at risk: ${describeModel(model)}`, rows, [
    counts,
    ...warningNotes(warnings),
  ]);
}

function riskTable({ level, target, valueAtRisk, expectedShortfall }: Risk): Table {
  return table("Risk, as losses", [
    { target, level: percent(level), "value at risk": valueAtRisk, "expected shortfall": expectedShortfall },
  ]);
}

export function descriptionTable({ n, mean, sd, min, max, skewness, kurtosis }: Description, dates?: string[]): Table {
  return table("Returns", [
    { ...(dates && { first: dates[0], last: dates.at(-1) }), n, mean, sd, min, max, skewness, kurtosis },
  ]);
}

export function percent(share: number): string {
  return `${Number((100 * share).toPrecision(10))}%`;
}

/** The usual tests of a fit's standardised residuals. */
export function diagnose(fit: Fit): Table {
  checkFit("fit", fit);
  const z = fit.standardisedResiduals;
  return table("Tests of the standardised residuals z", [
    testRow("Ljung-Box on z, 10 lags", "no autocorrelation", ljungBox(z)),
    testRow("Ljung-Box on z², 10 lags", "no clustering is left", ljungBox(squares(z))),
    testRow("ARCH-LM, 5 lags", "no clustering is left", archLm(z)),
    testRow("Sign bias", "no asymmetry is left", signBias(fit)),
    testRow("Jarque-Bera", "z is normal", jarqueBera(z)),
  ]);
}

/** Any result as a table. */
export function tabulate(result: Result): Table {
  switch (result?.kind) {
    case "fit":
      return fitTable(result);
    case "posterior":
      return posteriorTable(result);
    case "ranking":
      return rankingTable(result);
    case "forecast":
      return forecastTable(result);
    case "backtest":
      return backtestTable(result);
    case "risk":
      return riskTable(result);
    case "table":
      return result;
    default:
      throw new Error(
        `result must be a fit, posterior, ranking, forecast, risk, backtest or table, but is ${quote(result)}`,
      );
  }
}

/** Any result as text, for `console.log`. */
export function summarise(result: Result): string {
  return tableText(tabulate(result));
}
