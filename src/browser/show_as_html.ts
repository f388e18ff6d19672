/**
 * Makes an XML page an HTML one. No DOM method can change the kind of a document, and in an XML one the result's
 * scripts would find no `document.write` and a strict `innerHTML`. But a `javascript:` URL whose value is a string
 * replaces the document with that HTML, at the same address, and the browser loads it as it does any page.
 */
import type { PageWindow } from "./window.ts";

/** Marks the copy of the script that gives the new window its `XSLTProcessor`. */
export const CARRIED_OVER = "data-jute";

/** Inserts an element that loads this script before the first script of the markup, if it has any. */
function withScript(markup: string, uri: string | undefined): string {
  const first = Array.from(
    markup.matchAll(/<!--[^]*?-->|<(template|noscript|textarea|svg)[\s>][^]*?<\/\1>|(<script[\s>])/gi),
  ).find((match) => match[2]);
  if (!first || !uri) return markup;
  const script = `<script ${CARRIED_OVER} src="${
    uri.replace(/[&"]/g, (char) => `&#${char.charCodeAt(0)};`)
  }"></script>`;
  return markup.slice(0, first.index) + script + markup.slice(first.index);
}

/**
 * Replaces the page with the markup. The promise resolves only if the browser refuses, as it does under most Content
 * Security Policies.
 */
export function showAsHtml(window: PageWindow, markup: string, scriptUri: string | undefined): Promise<void> {
  return new Promise((resolve) => {
    window.document.addEventListener("securitypolicyviolation", (event) => {
      const { disposition, blockedURI } = event as Event & Record<string, string>;
      if (disposition === "enforce" && /^(inline|trusted-types)/.test(blockedURI)) resolve();
    });
    // A refusal may also be silent. If the document is replaced, this timer is discarded with it.
    setTimeout(resolve, 5000);
    window.juteResult = withScript(markup, scriptUri);
    window.location.replace("javascript:juteResult");
  });
}
