/** One cell's date. Whether 01/02 is in January or February is a question for the whole column: see date-column.ts. */
import { textOf, type GridCell } from "./grid.js";

export interface DateParts {
  /** Year, month, day if `settled`; else the three numbers as written. */
  numbers: [number, number, number];
  settled: boolean;
  /** Whether the year has two digits. */
  short: boolean;
  /** Seconds since midnight, and the minutes by which that clock is ahead of UTC. */
  seconds: number;
  offset?: number;
}

const LANGUAGES = "en id ms de fr es pt it nl sv da nb fi pl cs ro hu tr ru uk el".split(" ");
const ENGLISH = "january february march april may june july august september october november december".split(" ");
const plain = (word: string): string =>
  word
    .toLowerCase()
    .normalize("NFD")
    .replace(/[\p{M}.]/gu, "");
let foreignMonths: string[][] | undefined;
const knownWords = new Map<string, number>();

/** 1 to 12 for a month's name or abbreviation, in the languages above; else 0. */
function monthOf(word: string): number {
  const matches = (names: string[][]): number[] => {
    const exact = names.flatMap((forms, month) => (forms.includes(word) ? [month + 1] : []));
    return exact.length > 0
      ? exact
      : names.flatMap((forms, month) => (forms.some((form) => form.startsWith(word)) ? [month + 1] : []));
  };
  if (word.length < 3) return 0;
  if (!knownWords.has(word)) {
    let found = matches(ENGLISH.map((name) => [name]));
    if (found.length === 0) found = matches((foreignMonths ??= listMonths()));
    knownWords.set(word, found.length === 1 ? found[0] : 0);
  }
  return knownWords.get(word) ?? 0;
}

function listMonths(): string[][] {
  const styles = [{ month: "long" }, { month: "long", day: "numeric" }, { month: "short", day: "numeric" }] as const;
  const formats = LANGUAGES.flatMap((language) =>
    styles.map((style) => new Intl.DateTimeFormat(language, { ...style, timeZone: "UTC" })),
  );
  const nameIn = (format: Intl.DateTimeFormat, month: number): string =>
    format.formatToParts(Date.UTC(2001, month)).find(({ type }) => type === "month")?.value ?? "";
  // Spellings in common use that the system's tables lack.
  const more: Record<number, string[]> = { 1: ["pebruari"], 2: ["mrz"], 7: ["agt", "ags"], 10: ["nopember"] };
  return ENGLISH.map((_, month) => [...formats.map((format) => plain(nameIn(format, month))), ...(more[month] ?? [])]);
}

const TIME =
  /(?:^|[ T,]+)(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap])?(?:\.? ?m\.?)? ?(Z|UTC|GMT)? ?(?:([-+])(\d\d):?(\d\d)?)?(?: ?\(?[A-Z]{3,4}\)?(?= |$))?/i;

/** Takes the time of day out of a text. */
export function splitTime(text: string): { rest: string; seconds: number; offset?: number } {
  const found = text.includes(":") && TIME.exec(text);
  if (!found) return { rest: text, seconds: 0 };
  const [whole, hour, minute, second = "0", half, utc, sign, offsetHours = "0", offsetMinutes = "0"] = found;
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hour);
  if (hours > 24 || Number(minute) > 59) return { rest: text, seconds: 0 };
  const offset = sign || utc ? (sign === "-" ? -1 : 1) * (60 * Number(offsetHours) + Number(offsetMinutes)) : undefined;
  return {
    rest: text.replace(whole, " ").trim(),
    seconds: 3600 * hours + 60 * Number(minute) + Number(second.replace(",", ".")),
    offset,
  };
}

type Calendar = Pick<DateParts, "numbers" | "settled" | "short">;
const settled = (year: string, month: number, day: number): Calendar => ({
  numbers: [Number(year), month, day],
  settled: true,
  short: year.length === 2,
});

function readDigits(text: string): Calendar | undefined {
  let found = /^(\d{4}) ?[-/.年년 ] ?(\d\d?) ?[-/.月월 ] ?(\d\d?) ?[.日일]?$/.exec(text);
  if (found) return settled(found[1], Number(found[2]), Number(found[3]));
  found =
    /^(\d\d?)(?:[-/]|\. ?)(\d\d?)(?:[-/]|\. ?)'?(\d{4}|\d\d)\.?$/.exec(text) ?? /^(\d\d?) (\d\d?) (\d{4})$/.exec(text);
  if (found)
    return {
      numbers: [Number(found[1]), Number(found[2]), Number(found[3])],
      settled: false,
      short: found[3].length === 2,
    };
  found = /^([12]\d{3})(?:[-/年]|-?M)(\d\d?)月?$/.exec(text);
  if (found) return settled(found[1], Number(found[2]), 1);
  found = /^(\d\d?)[-/]([12]\d{3})$/.exec(text);
  if (found) return settled(found[2], Number(found[1]), 1);
  found = /^([12]\d{3})[- ]?Q([1-4])$/.exec(text);
  return found ? settled(found[1], 3 * Number(found[2]) - 2, 1) : undefined;
}

function readWords(text: string): Calendar | undefined {
  const bare = text.replace(/(?<=\d)(st|nd|rd|th|er)\b/gi, "");
  const words = (bare.match(/\p{L}+/gu) ?? []).filter((word) => word.length > 2);
  const numbers: string[] = bare.match(/\d+/g) ?? [];
  // Beside the month there may be a weekday, which comes first, and words such as "de".
  if (words.length > 3 || words.length === 0 || numbers.length === 0) return undefined;
  if (numbers.length === 3)
    return words.length === 1 ? readDigits(bare.replace(/^\p{L}+\.?,? |,? \(?\p{L}+\)?$/u, "")) : undefined;
  const month = monthOf(plain(words[words.length - 1]));
  if (month === 0 || numbers.length > 2 || (words.length > 1 && !/^\p{L}/u.test(bare))) return undefined;
  const [day, year] =
    numbers.length === 1 ? ["1", numbers[0]] : numbers[0].length === 4 ? [numbers[1], numbers[0]] : numbers;
  return day.length <= 2 && [2, 4].includes(year.length) ? settled(year, month, Number(day)) : undefined;
}

export function readDate(cell: GridCell): DateParts | undefined {
  if (cell === undefined || typeof cell === "number") return undefined;
  const text = textOf(cell).replace(/[‐-–]/g, "-");
  if (text.length < 5 || text.length > 60) return undefined;
  const { rest, seconds, offset } = splitTime(text);
  const calendar =
    readDigits(rest !== text ? rest.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3") : rest) ?? readWords(rest);
  return calendar && { numbers: calendar.numbers, settled: calendar.settled, short: calendar.short, seconds, offset };
}
