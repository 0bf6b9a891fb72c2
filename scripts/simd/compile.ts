/** Gives each loop under a `// @simd` comment a twin in WebAssembly: see "Compiled loops" in docs/architecture.md. */
import { readFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import ts from "typescript";
import loadWabt from "wabt";
import type { Loop } from "./graph.js";
import { readLoop } from "./read-loop.js";
import { DAYS_A_ROUND, writeLoop } from "./write-loop.js";

const MARK = /\/\/ @simd\s*$/;

const parse = (path: string, text: string): ts.SourceFile =>
  ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);

const functionsOf = (file: ts.SourceFile): [string, ts.FunctionDeclaration][] =>
  file.statements.filter(ts.isFunctionDeclaration).map((declared) => [declared.name?.text ?? "", declared]);

const ELEMENTARY = functionsOf(parse("elementary.ts", readFileSync("scripts/simd/elementary.ts", "utf8")));
const wabt = loadWabt();

function markedLoops(node: ts.Node): ts.ForStatement[] {
  const isMarked = MARK.test(node.getFullText().slice(0, node.getLeadingTriviaWidth()));
  if (isMarked && ts.isForStatement(node)) return [node];
  const found: ts.ForStatement[] = [];
  ts.forEachChild(node, (child) => void found.push(...markedLoops(child)));
  return found;
}

/** The loop as it was, and before it a copy in which the body takes only the rounds that the twin leaves. */
function withTwin(name: string, node: ts.ForStatement, loop: Loop): string {
  const { counter, start, end, step, accesses, variables, carried, distinct } = loop;
  const usable = new Set([
    `${step} * (${end} - (${start})) >= ${DAYS_A_ROUND}`,
    ...accesses.map(({ array }) => `${array}.address`),
    ...distinct.map((pair) => pair.join(" !== ")),
  ]);
  const addresses = accesses.map(({ array, offset }) => `${array}.address + 8 * (${offset})`);
  const [test, change] = [node.condition, node.incrementor].map((part) => part?.getText());
  return `if (${[...usable].join(" && ")}) for (let ${counter} = ${start}, nextRound = ${counter}; ${test}; ${change}) {
    if (${counter} === nextRound) {
      ${counter} = (simdLoops ??= loadLoops(SIMD_CODE)).${name}(${[counter, end, ...addresses, ...variables.keys()]});
      ${[...carried.keys()].map((variable, index) => `${variable} = loopResults[${index}];`).join(" ")}
      if (${counter} === ${end}) break;
      nextRound = ${counter} + ${step * DAYS_A_ROUND};
    }
    ${node.statement.getText()}
  } else ${node.getText()}`;
}

/** The TypeScript of a source file, with its marked loops compiled. */
export async function compileLoops(path: string, text: string): Promise<string> {
  const file = parse(path, text);
  const nodes = markedLoops(file);
  if (nodes.length !== text.match(/^\s*\/\/ @simd$/gm)?.length)
    throw new Error(`${path}: each @simd must stand alone on the line above an innermost for loop`);
  const functions = new Map([...functionsOf(file), ...ELEMENTARY]);
  const loops = nodes.map((node) => readLoop(node, functions));
  const written = loops.map((loop, index) => writeLoop(`loop${index}`, loop));
  const module = (await wabt).parseWat(path, `(import "garchlab" "memory" (memory 1))\n${written.join("\n")}`);
  module.validate();
  const code = Buffer.from(module.toBinary({}).buffer).toString("base64");
  module.destroy();
  const rewritten = nodes.reduceRight(
    (rest, node, index) =>
      rest.slice(0, node.getStart()) + withTwin(`loop${index}`, node, loops[index]) + rest.slice(node.end),
    text,
  );
  const memory = relative(dirname(path), resolve("src/numerics/loop-memory.js")).replaceAll("\\", "/");
  const imports = `import { loadLoops, results as loopResults } from "./${memory}";`;
  return `${imports} const SIMD_CODE = "${code}"; let simdLoops; ${rewritten}`;
}
