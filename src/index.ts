/** The pure entry point: it uses no Node API, and runs in a browser too. */
export * from "./distributions/index.js";
export * from "./variance/index.js";
export type { Distribution, FormOptions } from "./distributions/distribution.js";
export type { Law } from "./distributions/law.js";
export type { OrderOptions } from "./variance/garch.js";
export { exponentialTransform, type GarchXOptions } from "./variance/garch-x.js";
export type { InitialVariance, VarianceModel } from "./variance/variance-model.js";
export type { Numbers } from "./numerics/checks.js";
export type { TaskOptions } from "./numerics/long-task.js";
export type { Params } from "./numerics/parameter.js";
export { Random, type Seed } from "./numerics/random.js";

export { hpd, type ParameterSummary } from "./inference/chain-summary.js";
export { fit, type Fit, type FitOptions } from "./inference/fit.js";
export { logLikelihood } from "./inference/likelihood.js";
export {
  bayesFactor,
  logMarginalLikelihood,
  savageDickey,
  type BayesFactor,
  type MarginalOptions,
} from "./inference/marginal-likelihood.js";
export { ar, type Mean } from "./inference/mean.js";
export { describeModel, errorLaw, type Calibrated, type Model } from "./inference/model.js";
export {
  betaPrior,
  exponentialPrior,
  gammaPrior,
  normalPrior,
  truncated,
  uniformPrior,
  type Prior,
} from "./inference/priors.js";
export { sample, type Posterior, type SampleOptions } from "./inference/sample.js";
export type { StandardErrors } from "./inference/standard-errors.js";

export { compare, likelihoodRatio, type Ranking } from "./analysis/comparison.js";
export { acf, describe, squares, type Description } from "./analysis/descriptives.js";
export { archLm, jarqueBera, kolmogorovSmirnov, ljungBox, signBias, type TestResult } from "./analysis/diagnostics.js";
export { filter, type Filtered } from "./analysis/filter.js";
export { forecast, type Forecast, type ForecastOptions } from "./analysis/forecast.js";
export { christoffersen, dieboldMariano, kupiec, qlike } from "./analysis/forecast-tests.js";
export { halfLife, longRunVariance, persistence } from "./analysis/long-run.js";
export { garchKurtosis, garchSquaredAcf, type MomentInputs } from "./analysis/moments.js";
export { monteCarlo, type MonteCarloOptions } from "./analysis/monte-carlo.js";
export { newsImpact } from "./analysis/news-impact.js";
export { logReturns } from "./analysis/returns.js";
export { risk, type Risk } from "./analysis/risk.js";
export { rollingForecast, type Backtest, type RollingOptions } from "./analysis/rolling.js";
export { simulate, type SimulateOptions, type Simulation } from "./analysis/simulate.js";
export { diagnose, summarise, tabulate, type Result } from "./analysis/summaries.js";
export { formatNumber, table, type Table } from "./analysis/table.js";

export { dotPlot, type Dot } from "./charts/dots.js";
export { grid, histogram, plot, type Axis, type Layer, type Plot } from "./charts/plot.js";
export * from "./charts/result-charts.js";
export { sliderPlot, type Slider, type SliderPlot } from "./charts/slider.js";
export type { Chart } from "./charts/theme.js";
