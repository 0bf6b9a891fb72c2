import { DAY } from "../forecasting/calendar.js";
import { checkSize, ChoiceError } from "./errors.js";
import { isoFromTime, type Grid, type GridCell } from "./grid.js";
import { readRObjects, type RObject } from "./r-objects.js";

type Column = [name: string, cells: GridCell[]];

const attribute = (object: RObject | undefined, name: string): RObject["values"] =>
  object?.attributes?.get(name)?.values ?? [];

/** Seconds since 1970 as the clock of the series' own time zone shows them; UTC if it names none. */
function clock(zone: unknown): (seconds: number) => string {
  if (typeof zone !== "string" || ["", "UTC", "GMT"].includes(zone)) return (seconds) => isoFromTime(1000 * seconds);
  const format = new Intl.DateTimeFormat("sv", { timeZone: zone, dateStyle: "short", timeStyle: "medium" });
  return (seconds) => (Math.abs(seconds) < 1e11 ? format.format(1000 * seconds) : "0000-00-00");
}

function cellsOf(vector: RObject, timeClass?: string): GridCell[] {
  const classes = [timeClass, ...attribute(vector, "class")];
  const levels = attribute(vector, "levels");
  const toIso = classes.includes("POSIXct")
    ? clock(attribute(vector, "tzone")[0])
    : classes.includes("Date") && ((days: number) => isoFromTime(days * DAY));
  return vector.values.map((value) => {
    if (typeof value !== "number") return typeof value === "string" ? value : undefined;
    if (Number.isNaN(value)) return undefined;
    return toIso ? { iso: toIso(value) } : levels.length > 0 ? String(levels[value - 1]) : value;
  });
}

/** A data frame, a matrix, or an xts or zoo series. */
function columnsOf(object: RObject): Column[] {
  const isObject = (value: unknown): value is RObject => typeof value === "object";
  const rowNames = (names: RObject["values"]): Column[] =>
    typeof names[0] === "string" ? [["Row name", names.map(String)]] : [];
  if (object.values.some(isObject)) {
    const names = attribute(object, "names");
    const columns = object.values
      .filter(isObject)
      .map((column, index): Column => [String(names[index] ?? ""), cellsOf(column)]);
    return [...rowNames(attribute(object, "row.names")), ...columns];
  }
  const [height = object.values.length, width = 1] = attribute(object, "dim").map(Number);
  if (!(height > 0) || height * width !== object.values.length) return [];
  const [rows = [], names = []] = attribute(object, "dimnames").map((part) => (isObject(part) ? part.values : []));
  const index = object.attributes.get("index");
  const times: Column[] = index
    ? [["Date", cellsOf(index, attribute(object, "class").includes("xts") ? "POSIXct" : undefined)]]
    : rowNames(rows);
  const cells = cellsOf(object);
  return [
    ...times,
    ...Array.from({ length: width }, (_, column): Column => [
      String(names[column] ?? "Value"),
      cells.slice(column * height, (column + 1) * height),
    ]),
  ];
}

export function rDataGrid(bytes: Uint8Array, wanted?: string): Grid {
  const objects = readRObjects(bytes);
  const chosen = wanted === undefined && objects.length === 1 ? objects[0] : objects.find(([name]) => name === wanted);
  if (!chosen)
    throw new ChoiceError(
      `it holds the objects ${objects.map(([name]) => `"${name}"`).join(", ") || "(none)"}; choose one with --sheet`,
      "sheet",
      objects.map(([name]) => name),
    );
  const columns = columnsOf(chosen[1]);
  const height = columns[0]?.[1].length ?? 0;
  if (height === 0 || columns.some(([, cells]) => cells.length !== height))
    throw new Error("its R object is not a table");
  checkSize(height, height * columns.length);
  const rows = Array.from({ length: height }, (_, row) => columns.map(([, cells]) => cells[row]));
  return { rows: [columns.map(([name]) => name), ...rows], place: (row) => `row ${row}`, notes: [] };
}
