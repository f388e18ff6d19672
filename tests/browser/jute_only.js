// What the browser's own XSLT has no counterpart of. The tests state the expected values.
import { root, value } from "./stylesheets.js";

export const JUTE_ONLY = {
  log: ({ processorFor, parse, logged }) => [
    processorFor(root(`\n<r>\n${value("1 +")}</r>`)).transformToDocument(parse("<a/>")),
    ...logged.map((text) => text.replace(location.origin, "")),
  ],
  options: ({ parse }) => {
    const processor = new XSLTProcessor({ dialect: "standard", resolver: (uri) => `<d>${uri}</d>` });
    processor.importStylesheet(parse(root(`<r>${value("1 to 3, doc('urn:a')")}</r>`).replace("1.0", "3.0")));
    return processor.transformToFragment(parse("<a/>"), document).textContent;
  },
  itself: ({ processorFor, parse }) =>
    processorFor(root(`<r>${value("name(document('')/*)")}</r>`)).transformToDocument(parse("<a/>")).documentElement
      .textContent,
  documents: ({ processorFor, load }) =>
    processorFor(load("/lib/main.xsl")).transformToDocument(load("/lib/deep/source.xml")).documentElement.textContent,
  otherOrigin: ({ processorFor, parse }) =>
    [`${OTHER_ORIGIN}/data.xml`, "/away.xml"].map((uri) => {
      const xslt = root(`<r>${value(`count(document('${uri}'))`)}</r>`);
      return processorFor(xslt).transformToDocument(parse("<a/>"))?.documentElement.textContent;
    }),
  alternate: ({ visit }) =>
    visit(
      "/pages/alternate.xml",
      (view) => view.document.querySelector("pre"),
      (view) => view.document.body.textContent.trim(),
    ),
  library: ({ parse }) => {
    const page = parse(`<p @a="1">x<br><template><i></i></template>`, "text/html");
    const xslt = parse(root(`<UL n="{count(//*)}" a="{name(//@*)}"/>`));
    const list = Jute.transform(xslt, page, { raw: true }).toFragment(document).firstChild;
    return [list instanceof HTMLUListElement, list.outerHTML];
  },
  brokenPage: ({ visit }) =>
    visit("/pages/broken.xml", () => true, (view) => {
      const { documentElement } = view.document;
      return [documentElement.nodeName, view.getComputedStyle(documentElement).display];
    }),
  playground: ({ visit, until }) =>
    visit(
      "/examples/index.html",
      (view) => view.document.querySelector("#result").textContent,
      async ({ document }) => {
        const [editor, result] = ["#stylesheet", "#result"].map((id) => document.querySelector(id));
        const firstItem = /<dd>.*/.exec(result.textContent)[0];
        editor.value = editor.value.replace("current-group()", "curent-group()");
        editor.dispatchEvent(new Event("input", { bubbles: true }));
        await until(() => document.querySelector(".error"));
        const place = document.querySelector(".error button");
        place.click();
        return [firstItem, place.textContent, editor.value.slice(editor.selectionStart, editor.selectionEnd)];
      },
    ),
};
