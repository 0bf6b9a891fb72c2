/** The entry point for notebooks: display, datasets and verdicts. */
export { listConclusions, type Conclusions } from "./notebook/conclusions.js";
export { figure, loadDatasets, progress, say, show } from "./notebook/display.js";
export { danfo, frame, type Frame } from "./notebook/frames.js";
export { bundledFile, DATASET_NAMES, findDataset, type Dataset } from "./papers/datasets.js";
export { paperAlphaSkewNormal } from "./papers/paper-forms.js";
export { published, type Claim, type Comparison, type Paper } from "./reproduction/published.js";
export type { DatasetName, Standing } from "./papers/recipes.js";
export { judge, type Reproduction, type Verdict } from "./reproduction/verdict.js";
