/** What the script file uses of a browser's window. The library is type-checked without the DOM's own types. */
import type { Document, Node } from "../dom/shape.ts";

export interface PageElement extends Node, EventTarget {
  textContent: string;
  readonly isConnected: boolean;
  getAttribute(name: string): string | null;
  hasAttribute(name: string): boolean;
  removeAttribute(name: string): void;
  replaceWith(node: Node): void;
  remove(): void;
  querySelectorAll(selector: string): Iterable<PageElement>;
}

export interface PageDocument extends Document, EventTarget {
  readonly readyState: string;
  readonly currentScript: PageElement & { readonly src?: string } | null;
  readonly documentElement: PageElement;
  adoptedStyleSheets: object[];
  createElementNS(uri: string | null, name: string): PageElement;
  importNode(node: Node, deep: true): PageElement;
  replaceChildren(): void;
}

export interface PageWindow extends EventTarget {
  readonly document: PageDocument;
  readonly location: { replace(url: string): void };
  readonly CSSStyleSheet: new () => { replaceSync(rules: string): void };
  XSLTProcessor?: new () => unknown;
  /** The markup that a `javascript:` URL is about to replace the page with. */
  juteResult?: string;
}

/** Resolves at the first of these events. */
export function nextEvent(target: EventTarget, ...types: string[]): Promise<void> {
  return new Promise((resolve) =>
    types.forEach((type) => target.addEventListener(type, () => resolve(), { once: true }))
  );
}
