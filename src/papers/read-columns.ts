import { withTable } from "../files/read-series.js";
import { namedColumn } from "../reading/choose-column.js";
import { readNumbers } from "../reading/numbers.js";
import { inOrder, type Dated } from "./dated.js";

/** Named columns of a file, without their holes. */
export function readColumns(path: string, names: string[]): Promise<Dated[]> {
  return withTable(path, {}, (grid, layout) =>
    names.map((name) => {
      const values = readNumbers(grid, layout.rows, namedColumn(layout, name).index, name, ".");
      return inOrder(
        (layout.dates ?? [])
          .map((date, row): [string, number] => [date, values[row]])
          .filter(([, value]) => !Number.isNaN(value)),
      );
    }),
  );
}
