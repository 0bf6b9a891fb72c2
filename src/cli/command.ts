import { parseArgs } from "node:util";

export interface Flag {
  /** What its value is called in the help; a flag without one is a switch. */
  value?: string;
  help: string;
  repeats?: boolean;
}

export interface Command {
  usage: string;
  about: string;
  flags: Record<string, Flag>;
  examples: string[];
  run(input: Arguments): Promise<void>;
}

export function choose<Choice extends string>(what: string, value: string, choices: readonly Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw new Error(`unknown ${what} "${value}"; choose from ${choices.join(", ")}`);
}

/** A command line, checked against a command's flags. */
export class Arguments {
  readonly positionals: string[] = [];
  private readonly given: Map<string, string[]> = new Map();

  constructor(args: string[], flags: Record<string, Flag>) {
    const options = Object.fromEntries(
      Object.entries(flags).map(([name, { value }]) => [name, { type: value ? "string" : "boolean" } as const]),
    );
    for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
      if (token.kind === "positional") this.positionals.push(token.value);
      if (token.kind !== "option") continue;
      const name = choose(
        "flag",
        token.rawName,
        Object.keys(flags).map((flag) => `--${flag}`),
      ).slice(2);
      const { value, repeats } = flags[name];
      if (value && (!token.value || token.value.startsWith("--")))
        throw new Error(`--${name} needs a value: --${name} ${value}`);
      if (!value && token.value !== undefined) throw new Error(`--${name} takes no value`);
      if (this.has(name) && !repeats) throw new Error(`--${name} is given twice`);
      this.given.set(name, [...this.all(name), token.value ?? ""]);
    }
  }

  has(name: string): boolean {
    return this.given.has(name);
  }

  all(name: string): string[] {
    return this.given.get(name) ?? [];
  }

  text(name: string): string | undefined {
    return this.all(name)[0];
  }

  number(name: string): number | undefined {
    const text = this.text(name);
    if (text === undefined || Number.isFinite(Number(text))) return text === undefined ? undefined : Number(text);
    throw new Error(`--${name} must be a number, but is "${text}"`);
  }

  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : choose(`--${name}`, text, choices);
  }

  /** Refuses flags that would have no effect without another. */
  needs(required: string, dependants: string[]): void {
    const idle = dependants.find((name) => this.has(name));
    if (idle && !this.has(required)) throw new Error(`--${idle} has no effect without --${required}`);
  }
}

export function helpText({ usage, about, flags, examples }: Command): string {
  const names = Object.entries(flags).map(([name, { value }]) => `--${name}${value ? ` ${value}` : ""}`);
  const width = Math.max(...names.map((name) => name.length));
  const lines = Object.values(flags).map(({ help }, index) => `  ${names[index].padEnd(width)}  ${help}`);
  return [
    `Usage: garchlab ${usage}`,
    "",
    about,
    "",
    ...lines,
    "",
    "Examples:",
    ...examples.map((example) => `  garchlab ${example}`),
  ].join("\n");
}
