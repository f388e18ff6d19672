// Uses of XSLTProcessor that are more than a stylesheet and a source. Each returns what it saw.
import { output, root, value } from "./stylesheets.js";

const PARAMETERS = root(
  `<r>${value("$p")}|${value("boolean($p)")}|${value("$q")}</r>`,
  `<xsl:param name="p" select="'default'"/><xsl:param name="q"/>`,
);
const COPY = root(`<r><xsl:copy-of select="/node()"/></r>`, output("xml"));
const thrown = (action) => {
  try {
    return action();
  } catch (error) {
    return error.name;
  }
};

export const SCENARIOS = {
  "parameters are strings": ({ processorFor, parse, dump }) =>
    [0, false, "", `'both' "quotes"`, [1, 2], null, undefined, parse("<b/>")].map((given) => {
      const processor = processorFor(PARAMETERS);
      processor.setParameter(null, "p", given);
      return [processor.getParameter(null, "p"), dump(processor.transformToDocument(parse("<a/>")))];
    }),
  "parameters are unset, removed, cleared and reset": ({ processorFor, parse, dump }) => {
    const processor = processorFor(PARAMETERS);
    const source = parse("<a/>");
    const state = () => [processor.getParameter("", "p"), dump(processor.transformToDocument(source))];
    const steps = [
      () => {},
      () => processor.removeParameter(null, "p"),
      () => processor.clearParameters(),
      () => processor.reset(),
    ];
    return [
      state(),
      ...steps.map((step) => {
        processor.setParameter("urn:ignored", "p", "1");
        processor.setParameter(null, "q", "2");
        processor.setParameter(null, "undeclared", "3");
        step();
        return state();
      }),
    ];
  },
  "a change to the stylesheet counts": ({ processorFor, parse, dump }) => {
    const xslt = parse(root(`<r n="1"/>`));
    const processor = processorFor(xslt);
    return ["2", "3"].map((n) => {
      xslt.querySelector("r").setAttribute("n", n);
      return dump(processor.transformToDocument(parse("<a/>")));
    });
  },
  "an element is a stylesheet, and a source of its own": ({ processorFor, parse, dump }) => {
    const source = parse(`<a><b n="1"><c/></b></a>`).querySelector("b");
    return dump(processorFor(parse(`<page>${COPY}</page>`).documentElement.firstChild).transformToDocument(source));
  },
  "a fragment and a built document are sources": ({ processorFor, dump }) => {
    const built = document.implementation.createDocument("urn:a", "p:a");
    const fragment = built.createDocumentFragment();
    built.documentElement.setAttributeNS("urn:b", "q:b", "1");
    fragment.append(built.createElement("c"));
    return [built, fragment].map((source) => dump(processorFor(COPY).transformToDocument(source)));
  },
  "HTML is a source": ({ processorFor, parse, dump }) => {
    const page = parse(`<div id="d"><p>a</p></div>`, "text/html");
    return [page, page.querySelector("div")].map((source) => dump(processorFor(COPY).transformToDocument(source)));
  },
  "a loaded stylesheet imports from beside itself": ({ processorFor, load, parse, dump }) =>
    dump(processorFor(load("/lib/imported.xsl")).transformToFragment(parse("<a><i>1</i></a>"), document)),
  "an import from another origin fails": ({ processorFor, parse, dump }) =>
    dump(
      processorFor(root("<r/>", `<xsl:import href="${OTHER_ORIGIN}/other.xsl"/>`)).transformToDocument(parse("<a/>")),
    ),
  "a source must have one root element": ({ processorFor, parse, dump }) => {
    const source = parse(`<a b="1">c</a>`);
    const { attributes, firstChild } = source.documentElement;
    const fragment = source.createDocumentFragment();
    const empty = document.implementation.createDocument(null, "");
    fragment.append(source.createElement("d"), source.createElement("e"));
    return [attributes[0], firstChild, fragment, empty].map((node) =>
      dump(processorFor(COPY).transformToDocument(node))
    );
  },
  "a fragment belongs to its owner": ({ processorFor, parse }) =>
    ["html", "xml", "text"].flatMap((method) =>
      [document, parse("<o/>")].map((owner) => {
        const fragment = processorFor(root("<p>a</p>", output(method))).transformToFragment(parse("<a/>"), owner);
        return fragment.ownerDocument === owner && fragment.firstChild.ownerDocument === owner;
      })
    ),
  "the scripts of a document never run, and those of a fragment when it is inserted": ({ processorFor, parse }) =>
    ["html", "xml"].map((method) => {
      const namespace = method === "xml" ? `xmlns="http://www.w3.org/1999/xhtml"` : "";
      const processor = processorFor(root(`<div ${namespace}><script>runs++</script></div>`, output(method)));
      globalThis.runs = 0;
      const result = processor.transformToDocument(parse("<a/>"));
      const seen = [runs];
      document.body.append(result.querySelector("div"));
      seen.push(runs);
      const fragment = processor.transformToFragment(parse("<a/>"), document);
      seen.push(runs);
      document.body.append(fragment);
      return [...seen, runs];
    }),
  "wrong arguments throw": ({ parse }) => {
    const processor = new XSLTProcessor();
    const source = parse("<a/>");
    return [
      () => processor.importStylesheet("<a/>"),
      () => processor.transformToDocument(null),
      () => processor.transformToFragment(source),
      () => processor.transformToFragment(source, source.documentElement),
      () => processor.transformToDocument(source),
    ].map(thrown);
  },
};
