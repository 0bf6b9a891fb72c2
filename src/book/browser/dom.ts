/// <reference lib="dom" />

/** An element that the frame of every page has. */
export function part<Kind extends HTMLElement>(selector: string): Kind {
  return document.querySelector(selector) as Kind;
}

const loads = new Map<string, Promise<unknown>>();

/** What a script in assets/ leaves as its own `content`. Unlike fetch, this works from file://. */
export function loadAsset<Content>(file: string): Promise<Content> {
  if (!loads.has(file)) {
    const script = Object.assign(document.createElement("script"), { src: `assets/${file}`, content: undefined });
    const loaded = new Promise((resolve, reject) => {
      script.onload = () => resolve(script.content);
      script.onerror = () => {
        loads.delete(file);
        reject(new Error(`assets/${file} could not be loaded`));
      };
    });
    loads.set(file, loaded);
    document.head.append(script);
  }
  return loads.get(file) as Promise<Content>;
}

/** Calls `added` with each such element of the text, now and when a cell's run adds one, and `removed` when one goes. */
export function track(
  selector: string,
  added: (found: HTMLElement) => void,
  removed: (found: HTMLElement) => void,
): void {
  const within = (node: Node): HTMLElement[] =>
    node instanceof HTMLElement
      ? [...(node.matches(selector) ? [node] : []), ...node.querySelectorAll<HTMLElement>(selector)]
      : [];
  within(part("main")).forEach(added);
  new MutationObserver((changes) => {
    for (const { addedNodes, removedNodes } of changes)
      for (const found of [...removedNodes, ...addedNodes].flatMap(within))
        (found.isConnected ? added : removed)(found);
  }).observe(part("main"), { childList: true, subtree: true });
}
