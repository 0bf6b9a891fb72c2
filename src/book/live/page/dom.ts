/** Small helpers that make elements. Text is always set as text. */

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function actionButton(text: string, onclick: () => void): HTMLButtonElement {
  return element("button", { type: "button", onclick }, text);
}

/** A part that the page's markup always has. */
export function part<Found extends HTMLElement = HTMLElement>(parent: ParentNode, selector: string): Found {
  return parent.querySelector(selector) as Found;
}

/** Opens whatever a node is folded into. */
export function unfold(node: Element): void {
  for (let fold = node.closest("details"); fold; fold = fold.parentElement?.closest("details") ?? null)
    fold.open = true;
}
