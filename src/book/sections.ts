/** A page's text, section by section: for its contents, the search and the glossary. */
export interface Section {
  /** 1 for the text under the title. */
  level: number;
  /** As it stands in the HTML. */
  id: string;
  headingHtml: string;
  heading: string;
  text: string;
  /** What it sets in bold and in italics, as a chapter does with the terms that it defines. */
  bold: string[];
  italic: string[];
}

const UNREAD = /<(script|button|summary|math)\b.*?<\/\1>|<div class="[^"]*\bscreen-only\b.*?<\/div>/gs;
const NAMED: Partial<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', nbsp: " " };

export function plainText(html: string): string {
  return html
    .replace(/<\/?(?:span|a|b|i|em|strong|code)\b[^>]*>/g, "")
    .replace(/<[^>]*>/g, " ")
    .replace(/&(?:#(\d{1,5}|x[\da-f]{1,4})|(\w+));/gi, (entity, code, name) =>
      code ? String.fromCodePoint(Number(`0${code}`)) : (NAMED[name] ?? entity),
    )
    .replace(/[\s\u200b]+/g, " ")
    .trim();
}

export function sectionsOf(html: string): Section[] {
  return html.split(/(?=<h[1-3] id=")/).flatMap((part): Section[] => {
    const [whole = "", level = "1", id = "", headingHtml = ""] = /^<h([1-3]) id="(.*?)">(.*?)<\/h\1>/s.exec(part) ?? [];
    const body = part.slice(whole.length).replace(UNREAD, " ");
    const [heading, text] = [plainText(headingHtml.replace(UNREAD, "")), plainText(body)];
    const [bold, italic] = [/<strong>(.*?)<\/strong>/gs, /<em>(.*?)<\/em>/gs].map((marked) =>
      [...body.matchAll(marked)].map(([, words]) => plainText(words)),
    );
    return heading || text ? [{ level: Number(level), id, headingHtml, heading, text, bold, italic }] : [];
  });
}
