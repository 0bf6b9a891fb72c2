#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { packageFile } from "../files/package-files.js";
import { Arguments, choose, helpText, type Command } from "./command.js";

// Each is loaded only when it is used, so that a fit does not wait for the notebook machinery.
const COMMANDS: Record<string, () => Promise<{ command: Command }>> = {
  reproduce: () => import("./reproduce.js"),
  lab: () => import("./lab.js"),
  new: () => import("./new.js"),
  verify: () => import("./verify.js"),
  describe: () => import("./describe.js"),
  fit: () => import("./fit.js"),
  compare: () => import("./compare.js"),
  backtest: () => import("./backtest.js"),
};

async function overview(): Promise<string> {
  const commands = await Promise.all(Object.values(COMMANDS).map(async (load) => (await load()).command));
  return [
    "Usage: garchlab COMMAND [flags]\n",
    ...commands.map(({ about }, index) => `  ${Object.keys(COMMANDS)[index].padEnd(10)} ${about}`),
    "\nExamples:",
    ...commands.map(({ examples }) => `  garchlab ${examples[0]}`),
    "\ngarchlab COMMAND --help lists a command's flags.",
  ].join("\n");
}

async function main([name = "--help", ...args]: string[]): Promise<void> {
  if (name === "--version") return console.log(JSON.parse(readFileSync(packageFile("package.json"), "utf8")).version);
  if (["--help", "-h", "help"].includes(name))
    return args.length > 0 ? main([args[0], "--help"]) : console.log(await overview());
  const { command } = await COMMANDS[choose("command", name, Object.keys(COMMANDS))]();
  if (args.includes("--help") || args.includes("-h")) return console.log(helpText(command));
  await command.run(new Arguments(args, command.flags));
}

// A reader such as `head` may close the pipe early.
process.stdout.on("error", () => process.exit());
main(process.argv.slice(2)).catch((error: Error) => {
  console.error(`garchlab: ${error.message}`);
  process.exitCode = 1;
});
