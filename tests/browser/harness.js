// Runs in the browser: tries every case with whichever XSLTProcessor the page has, and posts what came of each.
import { JUTE_ONLY } from "./jute_only.js";
import { PAGES } from "./pages.js";
import { SCENARIOS } from "./scenarios.js";
import { STYLESHEETS } from "./stylesheets.js";

const XMLNS = "http://www.w3.org/2000/xmlns/";
const SHORT = { "http://www.w3.org/1999/xhtml": "h", "http://www.w3.org/2000/svg": "svg" };

const named = ({ namespaceURI: uri, nodeName }) => uri ? `{${SHORT[uri] ?? uri}}${nodeName}` : nodeName;
const childrenOf = (node) => Array.from((node.content?.nodeType ? node.content : node).childNodes, dump).join("");

/** All that a program can see of a node, but for the order of its namespace declarations. */
function dump(node) {
  if (!node) return String(node);
  switch (node.nodeType) {
    case Node.DOCUMENT_NODE:
      return `${node.contentType} ${node.compatMode} ${childrenOf(node)}`;
    case Node.DOCUMENT_FRAGMENT_NODE:
      return `fragment ${childrenOf(node)}`;
    case Node.DOCUMENT_TYPE_NODE:
      return `<!DOCTYPE ${node.name} "${node.publicId}" "${node.systemId}">`;
    case Node.ELEMENT_NODE: {
      const shown = (isDeclaration) =>
        [...node.attributes].filter(({ namespaceURI }) => (namespaceURI === XMLNS) === isDeclaration)
          .map((attribute) =>
            ` ${isDeclaration ? attribute.name : named(attribute)}=${JSON.stringify(attribute.value)}`
          );
      return `<${named(node)}${shown(true).sort().join("")}${shown(false).join("")}>${childrenOf(node)}</>`;
    }
    default:
      return `${node.nodeType === Node.TEXT_NODE ? "" : node.nodeName}${JSON.stringify(node.data)}`;
  }
}

const parse = (text, type = "application/xml") => new DOMParser().parseFromString(text, type);

function processorFor(xslt) {
  const processor = new XSLTProcessor();
  processor.importStylesheet(typeof xslt === "string" ? parse(xslt) : xslt);
  return processor;
}

function load(path) {
  const request = new XMLHttpRequest();
  request.open("GET", path, false);
  request.send();
  return request.responseXML;
}

async function until(isDone) {
  for (const end = Date.now() + 20_000; !isDone() && Date.now() < end;) await new Promise((go) => setTimeout(go, 20));
}

/** Opens a page in a window of its own, and looks at it once it is ready. */
async function visit(path, isReady, look) {
  const view = open(path);
  await until(() => view.location.pathname === path && view.document.readyState === "complete" && isReady(view));
  try {
    return await look(view);
  } finally {
    view.close();
  }
}

const logged = [];
console.error = (text) => logged.push(text);
const tools = { dump, parse, processorFor, load, until, visit, logged };
const report = { isJute: XSLTProcessor === Jute.XSLTProcessor };

async function record(name, action) {
  logged.length = 0;
  try {
    report[name] = await action();
  } catch (error) {
    report[name] = `threw ${error}`;
  }
}

for (const [name, [xslt, xml = "<a/>"]] of Object.entries(STYLESHEETS)) {
  await record(name, () => {
    const processor = processorFor(xslt);
    const source = parse(xml);
    return {
      document: dump(processor.transformToDocument(source)),
      inHtml: dump(processor.transformToFragment(source, document)),
      inXml: dump(processor.transformToFragment(source, parse("<owner/>"))),
    };
  });
}
for (const [name, scenario] of Object.entries({ ...SCENARIOS, ...PAGES, ...(report.isJute && JUTE_ONLY) })) {
  await record(name, () => scenario(tools));
}
await fetch("/", { method: "POST", body: JSON.stringify(report) });
