import type { Page } from "./frame.js";
import { plainText } from "./sections.js";

/** What the search finds: one section of a page. */
export interface Passage {
  id: number;
  href: string;
  page: string;
  heading: string;
  text: string;
}

/** The book's text as a script, since a page opened from a file can load nothing else. The page builds the index. */
export function searchScript(pages: Page[]): string {
  const passages = pages
    .flatMap(({ name, title, sections }) =>
      sections.map(({ id, heading, text }) => ({
        href: `${encodeURIComponent(name)}.html#${plainText(id)}`,
        page: title,
        heading: heading || title,
        text,
      })),
    )
    .map((passage, id): Passage => ({ id, ...passage }));
  return `document.currentScript.content = ${JSON.stringify(passages)};\n`;
}
