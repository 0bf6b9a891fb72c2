/**
 * Writes a loop as a WebAssembly function that takes several days in each round, two to a vector. What depends on the day
 * before is computed for one day after another, in a vector's low half, so every sum and recursion keeps its order.
 */
import { LAYOUT } from "../../src/numerics/loop-memory.js";
import { serialValues, type Access, type Loop, type Value } from "./graph.js";

/** A second pair hides some of the latency of `exp` and `log`; more gain nothing. */
const PAIRS = 2;
export const DAYS_A_ROUND: number = 2 * PAIRS;

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

/** Picks two of the four halves of two vectors. */
const halves = (low: number, high: number): string =>
  `i8x16.shuffle ${[low, high].flatMap((half) => upTo(8).map((byte) => 8 * half + byte)).join(" ")}`;

function constantText(value: number | bigint): string {
  const bits = typeof value === "bigint" ? value : new BigUint64Array(Float64Array.of(value).buffer)[0];
  return `(v128.const i64x2 ${bits} ${bits})`;
}

/** Each method gives the text that reads a result, after adding the code that computes it to `body`. */
class RoundWriter {
  readonly body: string[] = [];
  /** The locals, by the text that computes them. */
  readonly locals: Map<string, string> = new Map();
  private readonly before: Map<string, string> = new Map();
  private readonly serial: Set<Value>;
  private readonly known: Map<Value, Record<string, string>> = new Map();

  constructor(private readonly loop: Loop) {
    this.serial = serialValues(loop);
  }

  address(access: Access, pair: number): string {
    const offset = 16 * (this.loop.step > 0 ? pair : PAIRS - 1 - pair);
    return `offset=${offset} align=8 (i32.add (local.get $array${this.loop.accesses.indexOf(access)}) (local.get $place))`;
  }

  /** The value on both days of one of the round's pairs. */
  pair(value: Value, pair: number): string {
    return this.once(value, `pair ${pair}`, () => {
      if (value.kind === "load") return `(v128.load ${this.address(value.access, pair)})`;
      if (!this.serial.has(value) && !this.isCarried(value))
        return this.compute(value, (each) => this.pair(each, pair));
      const days = [this.single(value, 2 * pair), this.single(value, 2 * pair + 1)];
      return `(${halves(0, 2)} ${(this.loop.step > 0 ? days : days.reverse()).join(" ")})`;
    });
  }

  /** The value on one of the round's days, in the low half. */
  single(value: Value, day: number): string {
    if (this.isSteady(value)) return this.pair(value, 0);
    return this.once(value, `day ${day}`, () => {
      if (value.kind === "variable" && day === 0) return `(local.get $${value.name}.now)`;
      if (value.kind === "variable") return this.single(this.loop.carried.get(value.name) as Value, day - 1);
      if (this.serial.has(value)) return this.compute(value, (each) => this.single(each, day));
      const pair = this.pair(value, day >> 1);
      return (day % 2 === 0) === this.loop.step > 0 ? pair : `(${halves(1, 1)} ${pair} ${pair})`;
    });
  }

  /** Computes what is the same on every day. V8 would move that into the loop, unless it passes through the memory. */
  prelude(round: string): string[] {
    const needed = [...this.before.keys()].filter((local) => round.includes(`${local})`));
    if (16 * needed.length > LAYOUT.roots) throw new Error("a @simd loop has too many constants; split it in two");
    return [
      ...this.before.values(),
      ...needed.map((local, slot) => `(v128.store (i32.const ${16 * slot}) (local.get ${local}))`),
      ...needed.map((local, slot) => `(local.set ${local} (v128.load (i32.const ${16 * slot})))`),
    ];
  }

  private isCarried(value: Value): boolean {
    return value.kind === "variable" && this.loop.carried.has(value.name);
  }

  private isSteady(value: Value): boolean {
    return value.kind !== "load" && !this.isCarried(value) && value.operands.every((each) => this.isSteady(each));
  }

  private compute(value: Value, operand: (value: Value) => string): string {
    if (value.kind === "constant") return constantText(value.value);
    if (value.kind === "variable") return `(f64x2.splat (local.get $${value.name}.given))`;
    const operands = value.operands.map(operand).join(" ");
    if (value.kind === "operation")
      return value.instruction ? `(${value.instruction} ${operands} ${value.suffix ?? ""})` : operands;
    if (value.kind === "load") throw new Error("a load is never serial");
    const place = (half: number): string => `(i32x4.extract_lane ${2 * half} ${operands})`;
    if (this.serial.has(value)) return `(v128.load64_zero offset=${value.address} ${place(0)})`;
    // Two neighbouring columns share their loads.
    const rows = [0, 1].map((half) => this.local(`(v128.load offset=${value.address & ~15} ${place(half)})`, false));
    const column = (value.address >> 3) & 1;
    return `(${halves(column, column + 2)} ${rows.join(" ")})`;
  }

  private once(value: Value, when: string, compute: () => string): string {
    const known = this.known.get(value) ?? {};
    this.known.set(value, known);
    return (known[when] ??= this.local(compute(), this.isSteady(value)));
  }

  private local(text: string, isSteady: boolean): string {
    if (!this.locals.has(text)) {
      const local = `$value${this.locals.size}`;
      this.locals.set(text, local);
      if (isSteady) this.before.set(local, `(local.set ${local} ${text})`);
      else this.body.push(`(local.set ${local} ${text})`);
    }
    return `(local.get ${this.locals.get(text)})`;
  }
}

function writeRound(writer: RoundWriter, { exits, stores, carried }: Loop): string {
  const conditions = upTo(PAIRS).flatMap((pair) => exits.map((exit) => writer.pair(exit, pair)));
  const writes = upTo(PAIRS).flatMap((pair) =>
    stores.map(({ access, value }) => `(v128.store ${writer.address(access, pair)} ${writer.pair(value, pair)})`),
  );
  const updates = [...carried].map(
    ([name, value]) => `(local.set $${name}.now ${writer.single(value, DAYS_A_ROUND - 1)})`,
  );
  const any = conditions.length > 0 && conditions.reduce((one, other) => `(v128.or ${one} ${other})`);
  return [...writer.body, any ? `(br_if $done (v128.any_true ${any}))` : "", ...writes, ...updates].join("\n");
}

/**
 * The function takes the day, the end, each access's address and each variable. It stops before a round that passes the
 * end or has an exit, leaves the carried variables at the start of the memory, and returns the day that it has reached.
 */
export function writeLoop(name: string, loop: Loop): string {
  const { step, accesses, variables } = loop;
  const writer = new RoundWriter(loop);
  const round = writeRound(writer, loop);
  const carried = [...loop.carried.keys()];
  // `place` is that of the round's lowest day, in bytes.
  const lowest = step > 0 ? 0 : 1 - DAYS_A_ROUND;
  const placeOf = (day: string, shift: number): string =>
    `(i32.shl (i32.add (local.get ${day}) (i32.const ${lowest + shift})) (i32.const 3))`;
  return [
    `(func (export "${name}") (param $day i32) (param $end i32)`,
    ...accesses.map((_, index) => `(param $array${index} i32)`),
    ...[...variables.keys()].map((variable) => `(param $${variable}.given f64)`),
    "(result i32) (local $place i32) (local $last i32)",
    ...carried.map((variable) => `(local $${variable}.now v128)`),
    ...[...writer.locals.values()].map((local) => `(local ${local} v128)`),
    ...carried.map((variable) => `(local.set $${variable}.now (f64x2.splat (local.get $${variable}.given)))`),
    ...writer.prelude(round),
    `(local.set $place ${placeOf("$day", 0)})`,
    `(local.set $last ${placeOf("$end", -step * DAYS_A_ROUND)})`,
    "(block $done (loop $next",
    `(br_if $done (i32.${step > 0 ? "gt_s" : "lt_s"} (local.get $place) (local.get $last)))`,
    round,
    `(local.set $place (i32.add (local.get $place) (i32.const ${8 * step * DAYS_A_ROUND})))`,
    "(br $next)))",
    ...carried.map((variable, index) => `(v128.store64_lane 0 (i32.const ${8 * index}) (local.get $${variable}.now))`),
    `(i32.sub (i32.shr_s (local.get $place) (i32.const 3)) (i32.const ${lowest})))`,
  ].join("\n");
}
