/** Completes garchlab's names, and those of the cells above. */
import { pickedCompletion, type Completion, type CompletionSource } from "@codemirror/autocomplete";
import { typescriptLanguage } from "@codemirror/lang-javascript";
import { syntaxTree } from "@codemirror/language";
import type { EditorOptions, KnownName } from "./types.js";

/** The names that code declares or imports at its top level. */
function declaredIn(code: string): Set<string> {
  const names = new Set<string>();
  typescriptLanguage.parser.parse(code).iterate({
    enter({ name, from, to, node }) {
      const isShorthand = name === "PatternProperty" && !node.getChild("VariableDefinition");
      if (name === "VariableDefinition" || isShorthand) names.add(code.slice(from, to));
      return !["Block", "ParamList", "ClassBody", "ForStatement"].includes(name);
    },
  });
  return names;
}

/** A name that the chapter has not imported brings its import along, so that the cell also runs in Jupyter. */
function withImport({ name, module }: KnownName): Completion["apply"] {
  return (view, completion, from, to) => {
    const line = `import { ${name} } from "${module}";\n`;
    view.dispatch({
      changes: [
        { from: 0, insert: line },
        { from, to, insert: name },
      ],
      selection: { anchor: line.length + from + name.length },
      annotations: pickedCompletion.of(completion),
      userEvent: "input.complete",
    });
  };
}

const NO_NAMES = ["String", "TemplateString", "LineComment", "BlockComment", "PropertyName", "VariableDefinition"];

export function completeNames({ names, codeAbove }: EditorOptions): CompletionSource {
  let above = { code: "", names: new Set<string>() };
  return (context) => {
    const word = context.matchBefore(/[\w$]*/);
    const node = syntaxTree(context.state).resolveInner(context.pos, -1);
    const isImporting = node.name === "ImportGroup" || node.parent?.name === "ImportGroup";
    if (!word || (word.text === "" && !context.explicit) || /^\d/.test(word.text)) return null;
    if ((NO_NAMES.includes(node.name) && !isImporting) || context.matchBefore(/(?<!\.)\.[\w$]*/)) return null;
    if (above.code !== codeAbove()) above = { code: codeAbove(), names: declaredIn(codeAbove()) };
    const own = declaredIn(context.state.doc.toString());
    const isDeclared = (name: string): boolean => isImporting || above.names.has(name) || own.has(name);
    const ours = names.map((known) => ({
      label: known.name,
      type: known.kind,
      detail: known.signature,
      info: known.summary || undefined,
      boost: isDeclared(known.name) ? 1 : 0,
      apply: isDeclared(known.name) ? undefined : withImport(known),
    }));
    const theirs = [...above.names]
      .filter((name) => !own.has(name) && !names.some((known) => known.name === name))
      .map((label) => ({ label, type: "variable", boost: 2 }));
    return { from: word.from, options: [...theirs, ...ours], validFor: /^[\w$]*$/ };
  };
}
