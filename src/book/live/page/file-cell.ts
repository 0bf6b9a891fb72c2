/** The text of the cell that names the reader's file. Their choices are written into it, so a download repeats them. */

export type Choices = Record<string, string | boolean>;

const PATH = /^const path\b.*$/m;
const CHOICES = /\nObject\.assign\(options, (\{.*\})\); \/\/ Chosen on the page\.$/m;

/** JSON leaves two line separators as they are, which would end a line of code. */
const literal = (value: unknown): string =>
  JSON.stringify(value).replace(/[\u2028\u2029]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16)}`);

export function choicesIn(source: string): Choices {
  try {
    return JSON.parse(CHOICES.exec(source)?.[1] ?? "{}");
  } catch {
    return {};
  }
}

export function withChoices(source: string, choices: Choices): string {
  const line = `\nObject.assign(options, ${literal(choices)}); // Chosen on the page.`;
  return source.replace(CHOICES, "").trimEnd() + (Object.keys(choices).length > 0 ? line : "");
}

export function withPath(source: string, name: string): string {
  const line = `const path = ${literal(name)}; // In Jupyter, put this file beside the notebook.`;
  return PATH.test(source) ? source.replace(PATH, () => line) : `${line}\n${source}`;
}
