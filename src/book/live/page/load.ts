/// <reference lib="dom" />
/** Loads the book's own scripts, on first use. Each leaves its content on its script element. */

const loaded = new Map<string, Promise<unknown>>();

export function loadAfresh<Content>(path: string): Promise<Content> {
  return new Promise((resolve, reject) => {
    const script: HTMLScriptElement & { content?: Content } = document.createElement("script");
    script.onload = script.onerror = () => {
      script.remove();
      if (script.content !== undefined) resolve(script.content);
      else reject(new Error(`${path} could not be loaded. Reload the page; the book's folder must be whole`));
    };
    script.src = path;
    document.head.append(script);
  });
}

export function load<Content>(path: string): Promise<Content> {
  if (!loaded.has(path)) {
    const loading = loadAfresh(path);
    loaded.set(path, loading);
    loading.catch(() => loaded.delete(path));
  }
  return loaded.get(path) as Promise<Content>;
}
