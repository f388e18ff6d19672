// XML pages that render themselves: by the browser's XSLT where it has that, and else by the script that they include.
const hasLoaded = (view) => view.events?.includes("load");
const shown = (path, isReady) => ({ visit, dump }) =>
  visit(path, isReady, (view) => ({ events: view.events, address: view.location.pathname, page: dump(view.document) }));

export const PAGES = {
  "page: the feed of the examples": ({ visit, dump }) =>
    visit("/examples/feed.xml", (view) => view.document.querySelector("article"), ({ document }) => ({
      title: document.title,
      mode: document.compatMode,
      headings: Array.from(document.querySelectorAll("h2"), (heading) => heading.innerText),
      body: dump(document.body).replace(location.origin, ""),
    })),
  "page: HTML, whose scripts run in order before the load events": shown("/pages/html.xml", hasLoaded),
  "page: XHTML, whose scripts run in order before the load events": shown("/pages/xhtml.xml", hasLoaded),
  "page: scripts are read in the encoding of the result": async ({ visit }) => [
    await visit("/pages/latin.xml", (view) => view.word, (view) => view.word),
    await visit("/pages/latin-xhtml.xml", (view) => view.word, (view) => view.word),
  ],
  "page: text": ({ visit, dump }) =>
    visit(
      "/pages/text.xml",
      (view) => view.document.querySelector("pre"),
      (view) => dump(view.document.documentElement),
    ),
  "page: documents come from its own origin alone": shown(
    "/pages/documents.xml",
    (view) => view.document.querySelector("p"),
  ),
  "page: an embedded stylesheet": shown(
    "/pages/embedded.xml",
    (view) => view.document.documentElement.localName === "html",
  ),
  "page: a result that copies the script element": shown(
    "/pages/copy.xml",
    (view) => view.document.querySelector("copied"),
  ),
  "page: under a Content Security Policy": ({ visit }) =>
    visit("/pages/policy.xml", hasLoaded, (view) => [view.events, view.document.querySelector("p").innerText]),
};
