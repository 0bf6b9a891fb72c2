/** A loop's body as a graph of operations. */

/** The day's entry of an array, shifted by `offset`: a JavaScript expression that the loop does not change. */
export interface Access {
  array: string;
  offset: string;
}

export type Value = { operands: Value[]; type: "number" | "bits" | "truth" } & (
  | { kind: "constant"; value: number | bigint }
  /** A variable from outside. It is carried from day to day if the loop assigns it. */
  | { kind: "variable"; name: string }
  | { kind: "load"; access: Access }
  /** `suffix` follows the operands, as a shift's count does. */
  | { kind: "operation"; instruction: string; suffix?: string }
  | { kind: "lookUp"; address: number }
);

export interface Loop {
  /** The name of the day. */
  counter: string;
  /** JavaScript expressions: the first day, and the first that is not reached. */
  start: string;
  end: string;
  step: 1 | -1;
  variables: Map<string, Value>;
  /** What each carried variable holds at the end of a day. */
  carried: Map<string, Value>;
  accesses: Access[];
  stores: { access: Access; value: Value }[];
  /** Conditions under which a day is left to JavaScript. */
  exits: Value[];
  /** Pairs of arrays that must not be one and the same. */
  distinct: [string, string][];
}

/** The values that need their own result of the day before, and so must be computed for one day after the other. */
export function serialValues({ carried }: Loop): Set<Value> {
  const sourcesOf = (value: Value): Value[] => {
    const yesterday = value.kind === "variable" && carried.get(value.name);
    return yesterday ? [yesterday] : value.operands;
  };
  function allSources(values: Value[]): Set<Value> {
    const found = new Set(values);
    for (const value of found) for (const source of sourcesOf(value)) found.add(source);
    return found;
  }
  return new Set([...allSources([...carried.values()])].filter((value) => allSources(sourcesOf(value)).has(value)));
}
