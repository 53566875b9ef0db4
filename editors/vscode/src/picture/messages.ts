import type { Picture, Range } from "../protocol";

/** From the extension to the webview. */
export type ToView =
  | { kind: "picture"; picture: Picture; svg: string }
  | { kind: "notice"; text: string }
  | { kind: "export" };

/** From the webview to the extension. */
export type FromView =
  | { kind: "ready" }
  | { kind: "reveal"; place: Range }
  | { kind: "word"; text: string }
  | { kind: "save"; svg: string };
