/** A fit as a workbook of live formulas, set out for Excel's Solver as two of the papers teach it. */
import type { CellObject, WorkSheet } from "@e965/xlsx";
import { log } from "../numerics/elementary.js";
import { persistence } from "../forecasting/long-run.js";
import { checkFit, type Fit } from "../estimation/fit.js";
import { describeModel, errorLaw, parametersOf, type FullModel } from "../model/model.js";
import { checkKeys } from "../numerics/checks.js";
import { solverNames, type SolverConstraint } from "./solver.js";
import { DENSITIES, formulasOf } from "./workbook-formulas.js";
import { writeAtomically } from "./write-file.js";

/** Keeps the file to a size that spreadsheets recalculate readily. */
const MOST_DAYS = 100_000;

export function checkWorkbookModel(model: FullModel, days: number): void {
  formulasOf(model);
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
  const formulas = formulasOf(model);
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

  // Results that constraints refer to stand below the four of the likelihood.
  const derived: [label: string, template: string, value: number, relation: ">=" | "<=", limit: number][] = [
    ["persistence", formulas.persistence, persistence(fit), "<=", 1],
  ];
  if (model.variance.name === "egarch" && (fit.fallback || model.variance.constraints.length > 0)) {
    derived.push(["alpha + gamma", "[alpha]+[gamma]", params.alpha + params.gamma, ">=", 0]);
    derived.push(["alpha - gamma", "[alpha]-[gamma]", params.alpha - params.gamma, ">=", 0]);
  }
  const held = (name: string): boolean => name in fit.fixed || (name === "mu" && model.variance.atZero === "pole");
  const searched = parameters
    .map((parameter, index) => ({ ...parameter, cell: `$B$${firstParameterRow + index}` }))
    .filter(({ name }) => !held(name));
  const constraints: SolverConstraint[] = [
    // A bound on a parameter with the returns' units holds for returns of variance 1, so only its sign carries over.
    ...searched.flatMap(({ name: label, cell, lower, upper, dimension }): SolverConstraint[] => [
      { label, cell, relation: ">=", limit: dimension && lower >= 0 ? 0 : lower },
      { label, cell, relation: "<=", limit: dimension ? Infinity : upper },
    ]),
    ...derived.map(([label, , , relation, limit], index) => ({
      label,
      cell: `$B$${resultRow + 4 + index}`,
      relation,
      limit,
    })),
  ].filter(({ limit }) => Number.isFinite(limit));
  const constraintRow = resultRow + derived.length + 6;
  const constraintCells = ({ label, cell, relation, limit }: SolverConstraint, index: number): CellObject[] => {
    const holds = `${cell}${relation}D${constraintRow + index}${relation === ">=" ? "-" : "+"}1E-12`;
    return [text(label), text(cell), text(relation), number(limit), { t: "b", v: true, f: holds }];
  };
  const changing = searched.map(({ cell }) => cell.replaceAll("$", "")).join(",") || "no cell";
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
    ...derived.map(([label, template, value]) => [text(label.replace(/^p/, "P")), formula(template, value)]),
    [],
    ["Constraint", "Cell", "Relation", "Limit", "Holds"].map(text),
    ...constraints.map(constraintCells),
    [],
    [
      text(
        `In Solver: maximise B${resultRow} by changing ${changing}, subject to the constraints above on the cells that they name, with GRG Nonlinear.`,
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
  const Names = solverNames(
    `$B$${resultRow}`,
    searched.map(({ cell }) => cell),
    constraints,
    (index) => `$D$${constraintRow + index}`,
  );
  await writeAtomically(
    path,
    write(
      { SheetNames: Object.keys(Sheets), Sheets, Workbook: { Names } },
      { type: "buffer", bookType: "xlsx", compression: true, bookSST: true },
    ),
  );
}
