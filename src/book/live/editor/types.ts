/** What a page knows of the editor, which is a script of its own. */

/** An export of garchlab, as the build lists them for completion. */
export interface KnownName {
  name: string;
  module: string;
  kind: string;
  signature: string;
  summary: string;
}

export interface EditorOptions {
  text: string;
  label: string;
  names: KnownName[];
  codeAbove(): string;
  onChange(text: string): void;
}

export interface Editor {
  element: HTMLElement;
  setText(text: string): void;
  /** `at` is a point of the window. */
  focus(at?: { x: number; y: number }): void;
  destroy(): void;
}

export interface EditorModule {
  createEditor(options: EditorOptions): Editor;
}
