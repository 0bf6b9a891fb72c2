import { mean } from "simple-statistics";
import { built as lab } from "./built.js";
import { recover, recoveryCases } from "./recovery.js";

const REPLICATIONS = 200;
const rows = recoveryCases(lab).map((entry) => {
  const { below, unconverged, coverage, bounded, interiorCoverage } = recover(lab, entry, REPLICATIONS);
  return {
    model: lab.describeModel(entry[0]),
    below,
    unconverged,
    "mean coverage": mean(coverage),
    lowest: Math.min(...coverage),
    "on a bound": bounded,
    "mean off the bounds": mean(interiorCoverage),
  };
});
console.log(lab.summarise(lab.table(`${REPLICATIONS} simulated series for each model`, rows)));
if (rows.some((row) => row.below > 0 || Math.abs(row["mean off the bounds"] - 0.95) > 0.04)) process.exitCode = 1;
