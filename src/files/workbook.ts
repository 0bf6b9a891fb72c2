/** A fit as a workbook of live formulas, set out for Excel's Solver as two of the papers teach it. */
import type { CellObject, WorkSheet } from "@e965/xlsx";
import { log } from "../numerics/elementary.js";
import { persistence } from "../forecasting/long-run.js";
import { checkFit, type Fit } from "../estimation/fit.js";
import { describeModel, errorLaw, parametersOf, type FullModel } from "../model/model.js";
import { checkKeys } from "../numerics/checks.js";
import { NORMAL_MEAN_ABSOLUTE, NORMAL_MEAN_LOG_SQUARE } from "../numerics/special.js";
import type { InitialVariance } from "../variance/variance-model.js";
import { writeAtomically } from "./write-file.js";

interface Formulas {
  /** Whether the recursion is on ln σ². */
  logarithmic: boolean;
  persistence: string;
  first: Record<InitialVariance, string>;
  /** From the day before, whose cells are [return], [residual], [variance] and [state]. */
  next: string;
}

const FORMULAS: Record<string, Formulas> = {
  "GARCH(1,1)": {
    logarithmic: false,
    persistence: "[alpha]+[beta]",
    first: { presample: "[omega]+([alpha]+[beta])*[s2]", sample: "[s2]", unconditional: "[omega]/(1-[alpha]-[beta])" },
    next: "[omega]+[alpha]*[residual]^2+[beta]*[variance]",
  },
  "EGARCH(1,1)": {
    logarithmic: true,
    persistence: "[beta]",
    first: {
      presample: "[omega]+[alpha]+[beta]*LN([s2])",
      sample: "LN([s2])",
      unconditional: `([omega]+[alpha]*${NORMAL_MEAN_ABSOLUTE})/(1-[beta])`,
    },
    next: "[omega]+([alpha]*ABS([residual])+[gamma]*[residual])/SQRT([variance])+[beta]*[state]",
  },
  "Log-GARCH(1,1)": {
    logarithmic: true,
    persistence: "[alpha]+[beta]",
    first: {
      presample: "[omega]+([alpha]+[beta])*LN([s2])",
      sample: "LN([s2])",
      unconditional: `([omega]+[alpha]*(${NORMAL_MEAN_LOG_SQUARE}))/(1-[alpha]-[beta])`,
    },
    next: `[omega]+[alpha]*IF(OR([return]=0,[residual]=0),[state]${NORMAL_MEAN_LOG_SQUARE},LN([residual]^2))+[beta]*[state]`,
  },
};

const DENSITIES: Record<string, string> = {
  normal: "-0.5*(LN(2*PI()*[variance])+[residual]^2/[variance])",
  "Student-t":
    "GAMMALN(([nu]+1)/2)-GAMMALN([nu]/2)-0.5*LN(PI()*([nu]-2)*[variance])-([nu]+1)/2*LN(1+[residual]^2/(([nu]-2)*[variance]))",
};

/** Keeps the file to a size that spreadsheets recalculate readily. */
const MOST_DAYS = 100_000;

export function checkWorkbookModel(model: FullModel, days: number): void {
  if (!FORMULAS[model.variance.label] || !DENSITIES[model.errors.label] || typeof model.mean !== "string") {
    throw new Error(
      `a workbook needs garch, egarch or log-garch of order (1,1), normal or t errors and a zero or constant mean, not ${describeModel(model)}`,
    );
  }
  if (days > MOST_DAYS) throw new Error(`a workbook holds at most ${MOST_DAYS} days, not ${days}`);
}

// Text is stored as text, so a name that begins with = is never a formula.
const text = (value: string): CellObject => ({ t: "s", v: value });
const number = (value: number): CellObject => ({ t: "n", v: value });

/** Writes the fit as an .xlsx file. `source` names the data on its first sheet. */
export async function writeWorkbook(path: string, fit: Fit, options: { source?: string } = {}): Promise<void> {
  checkFit("fit", fit);
  checkKeys("writeWorkbook options", options, ["source"]);
  const { model, params, observations: days } = fit;
  checkWorkbookModel(model, days);
  const formulas = FORMULAS[model.variance.label];
  const parameters = parametersOf(model);
  const firstParameterRow = 5;
  const resultRow = firstParameterRow + parameters.length + 1;
  const places: Record<string, string> = { s2: `Model!$B$${resultRow + 3}` };
  parameters.forEach(({ name }, index) => (places[name] = `Model!$B$${firstParameterRow + index}`));
  const dailyColumns: Record<string, string> = {
    return: "B",
    residual: "C",
    state: "D",
    variance: formulas.logarithmic ? "E" : "D",
  };
  const densityColumn = formulas.logarithmic ? "F" : "E";
  // Each formula also carries its value, for programs that do not recalculate.
  const formula = (template: string, value: number, row: number = 0): CellObject => ({
    ...number(value),
    f: template.replace(/\[(\w+)\]/g, (_, name: string) => places[name] ?? `${dailyColumns[name]}${row}`),
  });

  const distribution = errorLaw(fit);
  const daily = Array.from(fit.returns, (value, day) => {
    const [row, variance] = [day + 2, fit.variance[day]];
    const state = formula(
      day === 0 ? formulas.first[model.initialVariance] : formulas.next,
      formulas.logarithmic ? log(variance) : variance,
      row - 1,
    );
    return [
      fit.dates ? text(fit.dates[day]) : number(day + 1),
      number(value),
      formula(model.mean === "zero" ? "[return]" : "[return]-[mu]", fit.residuals[day], row),
      state,
      ...(formulas.logarithmic ? [formula("EXP([state])", variance, row)] : []),
      formula(
        DENSITIES[model.errors.label],
        distribution.logDensity(fit.standardisedResiduals[day]) - 0.5 * log(variance),
        row,
      ),
    ];
  });
  const heading = [
    fit.dates ? "Date" : "Day",
    "Return",
    "Residual",
    ...(formulas.logarithmic ? ["ln variance"] : []),
    "Variance",
    "Log-likelihood",
  ];

  const constraint = (
    label: string,
    template: string,
    value: number,
    relation: ">=" | "<=",
    limit: number,
  ): CellObject[] => [text(label), formula(template, value), text(relation), number(limit)];
  const constraints = [
    ...parameters
      .filter(({ lower }) => lower > -1e-9)
      .map(({ name, lower }) => constraint(name, `[${name}]`, params[name], ">=", lower < 1e-9 ? 0 : lower)),
    constraint("persistence", formulas.persistence, persistence(fit), "<=", 1),
  ];
  const constraintRow = resultRow + 6;
  constraints.forEach((cells, index) => {
    const row = constraintRow + index;
    cells.push({ t: "b", v: true, f: `IF(C${row}=">=",B${row}>=D${row},B${row}<=D${row}+1E-12)` });
  });
  const held = (name: string): boolean => name in fit.fixed || (name === "mu" && model.variance.atZero === "pole");
  const changing =
    parameters.flatMap(({ name }, index) => (held(name) ? [] : `B${firstParameterRow + index}`)).join(",") || "no cell";
  const summary: CellObject[][] = [
    [text(describeModel(model))],
    [text("Data"), text(options.source ?? "")],
    [],
    [text("Parameter"), text("Value")],
    ...parameters.map(({ name }) => [text(name), number(params[name]), ...(name in fit.fixed ? [text("fixed")] : [])]),
    [],
    [text("Log-likelihood"), formula(`SUM(Days!${densityColumn}2:${densityColumn}${days + 1})`, fit.logLikelihood)],
    [text("AIC"), formula(`2*${fit.parameterCount}-2*B${resultRow}`, fit.aic)],
    [text("BIC"), formula(`LN(${days})*${fit.parameterCount}-2*B${resultRow}`, fit.bic)],
    [
      text("Mean squared residual"),
      formula(`SUMSQ(Days!C2:C${days + 1})/${days}`, fit.residuals.reduce((sum, e) => sum + e * e, 0) / days),
    ],
    [],
    ["Constraint", "Value", "Relation", "Limit", "Holds"].map(text),
    ...constraints,
    [],
    [
      text(
        `In Solver: maximise B${resultRow} by changing ${changing}, subject to the constraints above, with GRG Nonlinear.`,
      ),
    ],
    [text('Untick "Make Unconstrained Variables Non-Negative". The sheet Days holds the recursion, one row a day.')],
  ];

  const { write } = await import("@e965/xlsx");
  const sheet = (rows: CellObject[][], widths: number[]): WorkSheet => ({
    "!data": rows,
    "!ref": `A1:F${rows.length}`,
    "!cols": widths.map((wch) => ({ wch })),
  });
  const Sheets = {
    Model: sheet(summary, [24, 18, 10, 10, 10]),
    Days: sheet(
      [heading.map(text), ...daily],
      heading.map(() => 18),
    ),
  };
  await writeAtomically(
    path,
    write(
      { SheetNames: Object.keys(Sheets), Sheets },
      { type: "buffer", bookType: "xlsx", compression: true, bookSST: true },
    ),
  );
}
