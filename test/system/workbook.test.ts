import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as xlsx from "@e965/xlsx";
import { expect, test } from "vitest";
import * as lab from "../../src/index.js";
import { writeWorkbook } from "../../src/node.js";
import { CLI, demGbp, expectNear, scratchFolder, succeed } from "../support.js";

const { folder, write } = scratchFolder();
const returns = demGbp.with(100, 0);
const data = write(["Return", ...returns].join("\n"));
const VARIANCES = { garch: lab.garch(), egarch: lab.egarch(), "log-garch": lab.logGarch() };
const ERRORS = { normal: lab.normal(), t: lab.studentT() };

test("LibreOffice recalculates our log-likelihood, also after a parameter is changed", () => {
  const expected = {};
  for (const [name, variance] of Object.entries(VARIANCES)) {
    for (const [law, mean, initialVariance] of [
      ["normal", "constant", "presample"],
      ["t", "zero", "sample"],
      ["t", "constant", "unconditional"],
    ]) {
      const path = join(folder, "fit.xlsx");
      const flags = ["--model", name, "--errors", law, "--mean", mean, "--initial-variance", initialVariance];
      const { params } = JSON.parse(
        succeed(process.execPath, [CLI, "fit", data, "--returns", "--json", "--workbook", path, ...flags]),
      );
      for (const factor of [1, 0.97]) {
        const book = xlsx.read(readFileSync(path));
        const cells = Object.values(book.Sheets).flatMap((sheet) => Object.values(sheet));
        // With the stored values wiped, only a real recalculation can give the answer.
        for (const cell of cells) if (cell.f && cell.t === "n") delete cell.v;
        const label = Object.keys(book.Sheets.Model).find((address) => book.Sheets.Model[address].v === "beta");
        book.Sheets.Model[label.replace("A", "B")].v *= factor;
        const stem = `${name}-${initialVariance}-${100 * factor}`;
        writeFileSync(join(folder, `${stem}.xlsx`), xlsx.write(book, { type: "buffer" }));
        expected[stem] = lab.logLikelihood(
          returns,
          { variance, errors: ERRORS[law], mean, initialVariance },
          { ...params, beta: params.beta * factor },
        );
      }
    }
  }
  const files = Object.keys(expected).map((stem) => join(folder, `${stem}.xlsx`));
  succeed("soffice", [
    `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`,
    "--headless",
    "--convert-to",
    "xlsx",
    "--outdir",
    join(folder, "done"),
    ...files,
  ]);
  for (const [stem, value] of Object.entries(expected)) {
    const rows = xlsx.utils.sheet_to_json(xlsx.read(readFileSync(join(folder, "done", `${stem}.xlsx`))).Sheets.Model, {
      header: 1,
    });
    expectNear(rows.find(([label]) => label === "Log-likelihood")[1], value, 1e-8, stem);
    expect(rows.find(([label]) => label === "persistence")[4]).toBe(true);
  }
});

// The parameters mu, omega, alpha and beta stand in B5 to B8.
test.each([
  ["garch", {}, "B5,B6,B7,B8"],
  ["garch", { alpha: 0.1 }, "B5,B6,B8"],
  ["log-garch", { beta: 0.8 }, "B6,B7"],
])("Solver is told to change only what the fit searched: %s, %o", async (name, fixed, cells) => {
  const path = join(folder, "held.xlsx");
  await writeWorkbook(path, lab.fit(returns, { variance: VARIANCES[name] }, { fixed }));
  expect(xlsx.utils.sheet_to_csv(xlsx.read(readFileSync(path)).Sheets.Model)).toContain(
    `by changing ${cells}, subject`,
  );
});
