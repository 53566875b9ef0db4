import type { Range } from "../protocol";
import type { Scene } from "./scene";

/** From the extension to the webview. */
export type ToView =
  | { kind: "picture"; scene: Scene; svg: string }
  | { kind: "notice"; text: string }
  | { kind: "export" };

/** From the webview to the extension. */
export type FromView =
  | { kind: "ready" }
  | { kind: "reveal"; place: Range }
  | { kind: "word"; text: string }
  | { kind: "play"; moves: number[] }
  | { kind: "save"; svg: string };
