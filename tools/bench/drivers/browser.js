// Runs in Chromium. Times its XSLTProcessor and Jute's in turn, once their results have been found equal.
const { script, sources, seconds, xslt } = await (await fetch("job.json")).json();
const parse = (text) => new DOMParser().parseFromString(text, "application/xml");

function timed(action) {
  const start = performance.now();
  const value = action();
  return { value, ms: performance.now() - start };
}

function measure(processors, text) {
  const source = parse(text);
  const round = () => processors.map((one) => timed(() => one.transformToDocument(source)));
  const first = round();
  const times = processors.map(() => []);
  if (!first[0].value.isEqualNode(first[1].value)) throw new Error("The two results differ");
  for (const end = performance.now() + seconds * 1000; performance.now() < end || times[0].length < 5;) {
    round().forEach(({ ms }, i) => times[i].push(ms));
  }
  const warm = times.map((all) => all.sort((a, b) => a - b)[all.length >> 1]);
  return { name: `${Math.round(text.length / 1000)} KB`, first: first.map(({ ms }) => ms), warm };
}

const report = {};
try {
  report.load = timed(() => document.head.append(Object.assign(document.createElement("script"), { text: script }))).ms;
  const processors = [new XSLTProcessor(), new Jute.XSLTProcessor()];
  if (XSLTProcessor === Jute.XSLTProcessor) throw new Error("This Chromium has no XSLT of its own");
  for (const processor of processors) processor.importStylesheet(parse(xslt));
  report.rows = sources.map((text) => measure(processors, text));
} catch (error) {
  report.error = String(error);
}
await fetch("/", { method: "POST", body: JSON.stringify(report) });
