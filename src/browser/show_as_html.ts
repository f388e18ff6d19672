/**
 * Makes an XML page an HTML one. No DOM method can change the kind of a document, and in an XML one the result's
 * scripts would find no `document.write` and a strict `innerHTML`. But a `javascript:` URL whose value is a string
 * replaces the document with that HTML, at the same address, and the browser loads it as it does any page.
 */
import type { PageWindow } from "./window.ts";

/** Marks the copy of the script that gives the new window its `XSLTProcessor`. */
export const CARRIED_OVER = "data-jute";

/** Marks an element whose `charset` is not the stylesheet's, and is to be removed when it has served. */
const ADDED_CHARSET = "data-jute-charset";

/** A comment, an element whose content is not markup, or any other start tag. */
const TAG = /<!--[^]*?-->|<(script|style|textarea)[\s>][^]*?<\/\1|<[a-z](?:"[^"]*"|'[^']*'|[^"'>])*>/gi;
/** The name and the attributes of a tag that takes the encoding of its page. */
const INHERITING_TAG = /^<(script|link|form)(?=[\s/>])((?:"[^"]*"|'[^']*'|[^"'>])*)/i;

/**
 * Makes the scripts, style sheets and forms of the markup use an encoding. They would inherit it from a page that the
 * browser had transformed, but the document of a `javascript:` URL is always UTF-8.
 */
function withEncoding(markup: string, encoding: string): string {
  if (/^utf-?(8|16|32)/i.test(encoding) || !/^[\w.:-]+$/.test(encoding)) return markup;
  return markup.replace(TAG, (tag) => {
    const [, name, attributes] = INHERITING_TAG.exec(tag) ?? [];
    if (!name || /charset\b/i.test(attributes.replace(/"[^"]*"|'[^']*'/g, ""))) return tag;
    const added = /form/i.test(name) ? `accept-charset="${encoding}"` : `${ADDED_CHARSET} charset="${encoding}"`;
    return `<${name} ${added}${tag.slice(1 + name.length)}`;
  });
}

/** In the new document, removes the `charset` attributes that were added, once all that has one has been requested. */
export function removeAddedCharsets({ document }: PageWindow): void {
  document.addEventListener("DOMContentLoaded", () => {
    for (const element of document.documentElement.querySelectorAll(`[${ADDED_CHARSET}]`)) {
      element.removeAttribute("charset");
      element.removeAttribute(ADDED_CHARSET);
    }
  });
}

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
export function showAsHtml(
  window: PageWindow,
  markup: string,
  encoding: string,
  scriptUri: string | undefined,
): Promise<void> {
  return new Promise((resolve) => {
    window.document.addEventListener("securitypolicyviolation", (event) => {
      const { disposition, blockedURI } = event as Event & Record<string, string>;
      if (disposition === "enforce" && /^(inline|trusted-types)/.test(blockedURI)) resolve();
    });
    // A refusal may also be silent. If the document is replaced, this timer is discarded with it.
    setTimeout(resolve, 5000);
    window.juteResult = withScript(withEncoding(markup, encoding), scriptUri);
    window.location.replace("javascript:juteResult");
  });
}
