/** The entry point for files: series in; charts, reports and workbooks out. */
export { saveChart } from "./files/pictures.js";
export { readSeries, readTable, type ReadOptions, type Series } from "./files/read-series.js";
export { ChoiceError } from "./reading/errors.js";
export { writeReport, type ReportOptions } from "./files/report.js";
export { writeWorkbook } from "./files/workbook.js";
