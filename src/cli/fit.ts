import { existsSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import { forecast } from "../forecasting/forecast.js";
import { halfLife, persistence } from "../forecasting/long-run.js";
import { risk } from "../forecasting/risk.js";
import { checkLevel } from "../forecasting/tails.js";
import { diagnose, summarise } from "../display/summaries.js";
import { FAN, writeReport } from "../files/report.js";
import { checkWorkbookModel, writeWorkbook } from "../files/workbook.js";
import { fit } from "../estimation/fit.js";
import { completeModel, describeModel } from "../model/model.js";
import { sample } from "../bayes/sample.js";
import { checkInteger } from "../numerics/checks.js";
import type { Params } from "../numerics/parameter.js";
import type { Arguments, Command } from "./command.js";
import { INPUT_FLAGS, print, readInput } from "./input.js";
import { checkRegressorUsed, ERROR_NAMES, MODEL_FLAGS, MODEL_NAMES, modelFrom } from "./model-flags.js";

function fixedFrom(input: Arguments): Params {
  const fixed = new Map<string, number>();
  for (const text of input.all("fix")) {
    const [, name, value] = /^(\w+)=(.+)$/.exec(text) ?? [];
    if (!Number.isFinite(Number(value))) throw new Error(`--fix must be like nu=5, but is "${text}"`);
    if (fixed.has(name)) throw new Error(`--fix ${name} is given twice`);
    fixed.set(name, Number(value));
  }
  return Object.fromEntries(fixed);
}

function outputPath(input: Arguments, flag: string, ending: RegExp, example: string): string | undefined {
  const path = input.text(flag);
  if (path === undefined) return undefined;
  const real = (file: string): string => (existsSync(file) ? realpathSync(file) : resolve(file));
  if (real(path) === real(input.positionals[0] ?? ""))
    throw new Error(`--${flag} would overwrite the data file; choose another name`);
  if (!ending.test(path)) throw new Error(`--${flag} must name a file such as ${example}, but is "${path}"`);
  return path;
}

/** As a share or a percentage. */
function levelFrom(input: Arguments): number | undefined {
  const level = input.number("var");
  return level === undefined ? undefined : checkLevel(level > 50 && level < 100 ? level / 100 : level);
}

export const command: Command = {
  usage: "fit FILE [flags]",
  about: "Fits a volatility model by maximum likelihood.",
  flags: {
    model: { value: "NAME", help: `${MODEL_NAMES.join(", ")} (default garch)` },
    errors: { value: "NAME", help: `${ERROR_NAMES.join(", ")} (default normal)` },
    order: { value: "P,Q", help: "lags of shocks and of variances (default 1,1); for arch, P alone" },
    ...MODEL_FLAGS,
    fix: { value: "NAME=VALUE", help: "hold a parameter; may be repeated", repeats: true },
    mcmc: { help: "also sample the posterior; the forecast and value at risk are then predictive" },
    draws: { value: "N", help: "kept from each chain (default 5000)" },
    "burn-in": { value: "N", help: "discarded first (default 1000)" },
    chains: { value: "N", help: "default 2" },
    seed: { value: "SEED", help: "for MCMC and simulated forecasts (default 1)" },
    horizon: { value: "DAYS", help: "forecast the variance this far ahead" },
    var: { value: "LEVEL", help: "the next day's value at risk and expected shortfall, such as 0.99" },
    report: { value: "FILE.html", help: "write one offline page with tables and charts" },
    workbook: { value: "FILE.xlsx", help: "write the model as live formulas, for Excel's Solver" },
    ...INPUT_FLAGS,
  },
  examples: [
    "fit prices.csv --model egarch --errors t --horizon 10 --var 0.99",
    "fit prices.csv --from 2015 --mcmc --report fit.html --workbook fit.xlsx",
    "fit returns.csv --returns --regressor rv --transform exponential --json",
  ],
  async run(input) {
    input.needs("mcmc", ["draws", "burn-in", "chains"]);
    if (!input.has("horizon") && !input.has("report")) input.needs("mcmc", ["seed"]);
    const name = input.text("model") ?? (input.has("regressor") ? "garch-x" : "garch");
    const complete = modelFrom(input, name, input.text("errors") ?? "normal");
    checkRegressorUsed(input, [name]);
    const [report, workbook] = [
      outputPath(input, "report", /\.html?$/i, "fit.html"),
      outputPath(input, "workbook", /\.xlsx$/i, "fit.xlsx"),
    ];
    const [horizon, level, seed, fixed] = [
      input.number("horizon"),
      levelFrom(input),
      input.text("seed"),
      fixedFrom(input),
    ];
    checkInteger("--horizon", horizon ?? 1, 1, report ? 2000 : 1_000_000);

    const data = await readInput(input);
    const { returns, dates, source, notes } = data;
    const model = completeModel(complete(data.regressors));
    if (workbook) checkWorkbookModel(model, returns.length);
    const result = fit(returns, model, { dates, fixed });
    const chains = {
      draws: input.number("draws"),
      burnIn: input.number("burn-in"),
      chains: input.number("chains") ?? 2,
    };
    const posterior = input.has("mcmc") ? await sample(returns, model, { dates, fixed, seed, ...chains }) : undefined;
    const ahead = horizon === undefined ? undefined : forecast(posterior ?? result, { horizon, seed });
    const loss = level === undefined ? undefined : risk(posterior ?? result, { level });

    if (report) {
      const fan = forecast(posterior ?? result, { horizon: horizon ?? 20, seed, quantiles: FAN });
      await writeReport(report, result, {
        source,
        notes,
        unit: input.has("returns") ? "file's units" : "%",
        posterior,
        forecast: fan,
        risk: loss,
      });
    }
    if (workbook) await writeWorkbook(workbook, result, { source });

    const { params, standardErrors, logLikelihood, aic, bic, converged, warnings } = result;
    const estimates = {
      model: describeModel(model),
      params,
      standardErrors,
      logLikelihood,
      aic,
      bic,
      converged,
      warnings,
    };
    const extras = {
      posterior: posterior && { summary: posterior.summary, warnings: posterior.warnings },
      forecast: ahead,
      risk: loss,
    };
    print(
      input,
      data,
      { ...estimates, persistence: persistence(result), halfLife: halfLife(result), ...extras },
      () => [
        ...[result, diagnose(result), posterior, ahead, loss].flatMap((part) => (part ? [summarise(part)] : [])),
        ...[report, workbook].flatMap((path) => (path ? [`Wrote ${path}`] : [])),
      ],
    );
  },
};
