/** Reads a marked loop into a graph, and refuses whatever it could not compute exactly as JavaScript does. */
import ts from "typescript";
import { LAYOUT } from "../../src/numerics/loop-memory.js";
import type { Access, Loop, Value } from "./graph.js";

const ARITHMETIC: Record<string, string> = { "+": "add", "-": "sub", "*": "mul", "/": "div" };
const COMPARISONS: Record<string, string> = { "<": "lt", ">": "gt", "<=": "le", ">=": "ge", "===": "eq", "!==": "ne" };
const LOGIC: Record<string, string> = { "&&": "v128.and", "||": "v128.or" };
const SHIFTS: Record<string, string> = { "<<": "i64x2.shl", ">>": "i64x2.shr_u" };
const FUNCTIONS: Record<string, string> = { "Math.abs": "f64x2.abs", "Math.sqrt": "f64x2.sqrt" };

type Scope = Map<string, Value>;

function refuse(node: ts.Node, reason: string = "this is not supported"): never {
  const file = node.getSourceFile();
  const { line } = file.getLineAndCharacterOfPosition(node.getStart());
  throw new Error(`${file.fileName}:${line + 1}: in a @simd loop, ${reason}: ${node.getText()}`);
}

const operation = (type: Value["type"], instruction: string, ...operands: Value[]): Value => ({
  kind: "operation",
  type,
  instruction,
  operands,
});

const constant = (value: number | bigint): Value => ({
  kind: "constant",
  type: typeof value === "bigint" ? "bits" : "number",
  value,
  operands: [],
});

const namesIn = (node: ts.Node): string[] =>
  ts.isIdentifier(node) ? [node.text] : node.getChildren().flatMap((child) => namesIn(child));

function readHead(node: ts.ForStatement): Pick<Loop, "counter" | "start" | "end" | "step"> {
  const head = [node.initializer, node.condition, node.incrementor].map((part) => part?.getText()).join("; ");
  const [, counter, start, test, bound, change] = /^let (\w+) = (.+); \1 (<|>=) (.+); \1(\+\+|--)$/.exec(head) ?? [];
  if (test === "<" && change === "++") return { counter, start, end: bound, step: 1 };
  if (test === ">=" && change === "--") return { counter, start, end: `${bound} - 1`, step: -1 };
  return refuse(node, "the head must count up with < or down with >=");
}

class LoopReader {
  readonly loop: Loop;
  private readonly locals: Scope = new Map();
  private readonly loaded: Map<Access, Value> = new Map();
  /** The expressions that must stay the same throughout. */
  private readonly steady: ts.Node[];

  constructor(
    node: ts.ForStatement,
    private readonly functions: Map<string, ts.FunctionDeclaration>,
  ) {
    const empty = { variables: new Map(), carried: new Map(), accesses: [], stores: [], exits: [], distinct: [] };
    this.loop = { ...readHead(node), ...empty };
    this.steady = [(node.condition as ts.BinaryExpression).right];
    if (this.run(node.statement, this.locals)) refuse(node, "a return needs a condition");
    const changing = [this.loop.counter, ...this.loop.carried.keys(), ...this.locals.keys()];
    for (const part of this.steady)
      if (namesIn(part).some((name) => changing.includes(name))) refuse(part, "this must not change from day to day");
  }

  /** Gives the value that the statement returns, if any. */
  private run(node: ts.Statement, scope: Scope): Value | undefined {
    if (ts.isBlock(node))
      return node.statements.reduce<Value | undefined>((given, next) => given ?? this.run(next, scope), undefined);
    if (ts.isReturnStatement(node) && node.expression) return this.valueOf(node.expression, scope);
    if (ts.isIfStatement(node) && !node.elseStatement) {
      this.loop.exits.push(this.typed("truth", node.expression, scope));
    } else if (ts.isVariableStatement(node) && node.declarationList.flags & ts.NodeFlags.Const) {
      for (const { name, initializer } of node.declarationList.declarations)
        scope.set(ts.isIdentifier(name) ? name.text : refuse(name), this.valueOf(initializer ?? refuse(name), scope));
    } else if (ts.isExpressionStatement(node) && ts.isBinaryExpression(node.expression) && scope === this.locals) {
      this.assign(node.expression);
    } else refuse(node);
    return undefined;
  }

  private assign(node: ts.BinaryExpression): void {
    const { left, right, operatorToken } = node;
    const sign = /^([-+*/]?)=$/.exec(operatorToken.getText())?.[1] ?? refuse(node);
    const [before, given] = [sign ? left : right, right].map((side) => this.typed("number", side, this.locals));
    const value = sign ? operation("number", `f64x2.${ARITHMETIC[sign]}`, before, given) : given;
    if (ts.isIdentifier(left)) {
      this.variable(left.text);
      this.loop.carried.set(left.text, value);
      return;
    }
    const access = this.accessOf(ts.isElementAccessExpression(left) ? left : refuse(left));
    // Two days' loads all come before their stores.
    for (const other of this.loop.accesses) if (other.offset !== access.offset) this.keepApart(left, access, other);
    this.loop.stores.push({ access, value });
  }

  private keepApart(node: ts.Node, one: Access, other: Access): void {
    if (one.array === other.array) refuse(node, "a day must not use what another day writes; carry it in a variable");
    this.loop.distinct.push([one.array, other.array]);
  }

  private accessOf(node: ts.ElementAccessExpression): Access {
    const { accesses, counter, stores } = this.loop;
    const array = ts.isIdentifier(node.expression) ? node.expression.text : refuse(node, "an array needs a plain name");
    const terms: string[] = [];
    let index = node.argumentExpression;
    for (; ts.isBinaryExpression(index) && /^[-+]$/.test(index.operatorToken.getText()); index = index.left) {
      terms.push(` ${index.operatorToken.getText()} (${index.right.getText()})`);
      this.steady.push(index.right);
    }
    if (index.getText() !== counter) refuse(node, `an index must be ${counter}, plus or minus something`);
    const offset = `0${terms.join("")}`;
    const known = accesses.find((access) => access.array === array && access.offset === offset);
    if (known) return known;
    const access = { array, offset };
    for (const store of stores) if (store.access.offset !== offset) this.keepApart(node, store.access, access);
    accesses.push(access);
    return access;
  }

  private load(node: ts.ElementAccessExpression): Value {
    const access = this.accessOf(node);
    const { stores } = this.loop;
    for (const store of stores) if (store.access !== access) this.keepApart(node, store.access, access);
    if (!this.loaded.has(access)) this.loaded.set(access, { kind: "load", type: "number", access, operands: [] });
    return stores.findLast((store) => store.access === access)?.value ?? (this.loaded.get(access) as Value);
  }

  private variable(name: string): Value {
    const { variables, carried } = this.loop;
    if (!variables.has(name)) variables.set(name, { kind: "variable", type: "number", name, operands: [] });
    return carried.get(name) ?? (variables.get(name) as Value);
  }

  private typed(type: Value["type"], node: ts.Expression, scope: Scope): Value {
    const value = this.valueOf(node, scope);
    return value.type === type ? value : refuse(node, `a ${type} is needed`);
  }

  private valueOf(node: ts.Expression, scope: Scope): Value {
    if (ts.isParenthesizedExpression(node)) return this.valueOf(node.expression, scope);
    if (ts.isNumericLiteral(node) || node.getText() === "Infinity")
      return constant(Number(node.getText().replaceAll("_", "")));
    if (ts.isBigIntLiteral(node)) return constant(BigInt(node.text.slice(0, -1)));
    if (ts.isBinaryExpression(node)) return this.binary(node, scope);
    if (ts.isCallExpression(node)) return this.call(node, scope);
    if (ts.isConditionalExpression(node)) {
      const sides = [node.whenTrue, node.whenFalse].map((side) => this.typed("number", side, scope));
      return operation("number", "v128.bitselect", ...sides, this.typed("truth", node.condition, scope));
    }
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken)
      return operation("number", "f64x2.neg", this.typed("number", node.operand, scope));
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken)
      return operation("truth", "v128.not", this.typed("truth", node.operand, scope));
    if (ts.isIdentifier(node) && scope.has(node.text)) return scope.get(node.text) as Value;
    if (scope !== this.locals) return refuse(node, "a function may use only its arguments");
    if (ts.isElementAccessExpression(node)) return this.load(node);
    return ts.isIdentifier(node) && node.text !== this.loop.counter ? this.variable(node.text) : refuse(node);
  }

  private binary(node: ts.BinaryExpression, scope: Scope): Value {
    const sign = node.operatorToken.getText();
    const left = this.valueOf(node.left, scope);
    const right = this.typed(left.type, node.right, scope);
    if (left.type === "truth") return operation("truth", LOGIC[sign] ?? refuse(node), left, right);
    if (left.type === "bits" && sign in SHIFTS && right.kind === "constant")
      return { ...operation("bits", SHIFTS[sign], left), suffix: `(i32.const ${right.value})` } as Value;
    if (left.type === "bits")
      return operation("bits", sign === "&" ? "v128.and" : `i64x2.${ARITHMETIC[sign] ?? refuse(node)}`, left, right);
    if (sign === "**" && node.right.getText() === "2") return operation("number", "f64x2.mul", left, left);
    if (sign in COMPARISONS) return operation("truth", `f64x2.${COMPARISONS[sign]}`, left, right);
    return operation("number", `f64x2.${ARITHMETIC[sign] ?? refuse(node)}`, left, right);
  }

  private call(node: ts.CallExpression, scope: Scope): Value {
    const name = node.expression.getText();
    if (name === "lookUp") {
      const [table, place, column] = node.arguments;
      const address = LAYOUT[JSON.parse(table.getText()) as keyof typeof LAYOUT] + 8 * Number(column.getText());
      return { kind: "lookUp", type: "number", address, operands: [this.typed("bits", place, scope)] };
    }
    const values = node.arguments.map((argument) => this.valueOf(argument, scope));
    // A cast is no instruction at all.
    if (name === "bitsOf" || name === "fromBits")
      return operation(name === "bitsOf" ? "bits" : "number", "", values[0]);
    if (name === "Number.isNaN") return operation("truth", "f64x2.ne", values[0], values[0]);
    if (name in FUNCTIONS) return operation("number", FUNCTIONS[name], values[0]);
    const { parameters, body } =
      this.functions.get(name) ?? refuse(node, "a function must be declared in the same file");
    if (!body || parameters.length !== values.length) return refuse(node);
    const inner = new Map(parameters.map((parameter, index) => [parameter.name.getText(), values[index]]));
    return this.run(body, inner) ?? refuse(node, "a function must return a value");
  }
}

export function readLoop(node: ts.ForStatement, functions: Map<string, ts.FunctionDeclaration>): Loop {
  return new LoopReader(node, functions).loop;
}
