/** A fit's constraints as Excel's Solver wants them. */
import type { DefinedName } from "@e965/xlsx";

export interface SolverConstraint {
  label: string;
  /** On the sheet Model. Solver treats a limit as a bound, never to be crossed, only if this is a changing cell itself. */
  cell: string;
  relation: ">=" | "<=";
  limit: number;
}

/** Solver keeps its dialogue in names of the sheet, so with these it opens filled in. `limitCell` holds each limit. */
export function solverNames(
  objective: string,
  changing: string[],
  constraints: SolverConstraint[],
  limitCell: (index: number) => string,
): DefinedName[] {
  if (changing.length === 0) return [];
  const [MAXIMISE, GRG_NONLINEAR, ALLOW_NEGATIVES] = [1, 1, 2];
  const settings = {
    opt: `Model!${objective}`,
    typ: MAXIMISE,
    val: 0,
    adj: changing.map((cell) => `Model!${cell}`).join(","),
    eng: GRG_NONLINEAR,
    neg: ALLOW_NEGATIVES,
    num: constraints.length,
    ...Object.fromEntries(
      constraints.flatMap(({ cell, relation }, index) => [
        [`lhs${index + 1}`, `Model!${cell}`],
        [`rel${index + 1}`, relation === "<=" ? 1 : 3],
        [`rhs${index + 1}`, `Model!${limitCell(index)}`],
      ]),
    ),
  };
  return Object.entries(settings).map(([name, value]) => ({
    Name: `solver_${name}`,
    Ref: String(value),
    Sheet: 0,
    Hidden: true,
  }));
}
