/** What a bundle costs in workerd: its size, the time to start, the first request, and a later one. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { gzipSync } from "node:zlib";
import { portableHtmlJob } from "./docbook.ts";
import { installedJute } from "./engines.ts";
import { EN16931, RULE_SETS } from "./schematron.ts";
import { run, SCRATCH, scratchFile } from "./tools.ts";
import { checkedOut, message, row, type Settings, stylesheetNamed } from "./workloads.ts";

const WORKERD = "npm:workerd@1.20261211.1";
const CONFIGURATION = `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [(name = "main", worker = (modules = [(name = "w.js", esModule = embed "worker.js")], compatibilityDate = "2025-01-01"))],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")]);`;

const median = (values: number[]) => values.sort((a, b) => a - b)[values.length >> 1];

/** Starts workerd on `worker.js`, and times that and some requests. */
async function serveOnce(body: string): Promise<{ times: number[]; megabytes: number; output: string }> {
  const { default: workerd } = await import(WORKERD);
  const start = performance.now();
  const args = ["serve", scratchFile("workerd.capnp", CONFIGURATION), "--control-fd=1"];
  const server = spawn(workerd.default, args, { cwd: SCRATCH, stdio: ["ignore", "pipe", "inherit"] });
  try {
    const [report] = await once(server.stdout, "data", { signal: AbortSignal.timeout(60_000) });
    const times = [performance.now() - start];
    const url = `http://127.0.0.1:${JSON.parse(String(report)).port}/`;
    let output = "";
    for (let i = 0; i < 10; i++) {
      const sent = performance.now();
      const response = await fetch(url, { method: "POST", body });
      output = await response.text();
      if (!response.ok) throw new Error(`workerd answered ${response.status}`);
      times.push(performance.now() - sent);
    }
    const peak = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, "utf8"))![1];
    return { times: [times[0], times[1], median(times.slice(-5))], megabytes: Number(peak) / 1024, output };
  } finally {
    server.kill();
    await once(server, "close");
  }
}

/** Start-up, the first request, a later one, and the peak memory, each as a median. */
async function measure(handler: string, body: string, runs: number): Promise<{ costs: number[]; output: string }> {
  run([Deno.execPath(), "bundle", "--no-config", "--minify", "-o", "worker.js", scratchFile("handler.js", handler)]);
  const all: Awaited<ReturnType<typeof serveOnce>>[] = [];
  for (let i = 0; i < runs; i++) all.push(await serveOnce(body));
  const costs = [0, 1, 2, 3].map((i) => median(all.map(({ times, megabytes }) => [...times, megabytes][i])));
  return { costs, output: all[0].output };
}

const handlerFor = (transform: string) =>
  `export default { fetch: async (request) => new Response(${transform}(await request.bytes()).output) };`;

const TRANSFORMING = `import sheet from "./sheet.js";${handlerFor("sheet.transform")}`;
const CHECKING = `import { rules, schema } from "./sheet.js";
  const check = (xml) => ({ output: JSON.stringify([schema.validate(xml).errors, rules.validate(xml).findings]) });
  ${handlerFor("check")}`;

type Job = [name: string, flags: string[], body: string, handler?: string];

/** The schema of UBL invoices, in whichever version is checked out, with the rules of EN 16931. */
function invoiceJob(settings: Settings): Job {
  const folder = checkedOut(settings, "kduvekot/ubl-release-package", "xsd/maindoc");
  const xsd = readdirSync(folder).find((name) => name.startsWith("UBL-Invoice-"));
  const invoice = readFileSync(checkedOut(settings, EN16931, "ubl/examples/ubl-tc434-example1.xml"), "utf8");
  return ["ubl", [`${folder}/${xsd}`, checkedOut(settings, EN16931, RULE_SETS.ubl.rules)], invoice, CHECKING];
}

export async function edge(settings: Settings): Promise<void> {
  const { runs, selects, checkouts } = settings;
  const docbook = portableHtmlJob().stylesheet;
  const common = `${dirname(docbook)}/../common`;
  const article = `<article xmlns="http://docbook.org/ns/docbook"><title>Tea</title>${
    "<section><title>Leaves</title><para>Pour <emphasis>hot</emphasis> water.</para></section>".repeat(50)
  }</article>`;
  const jobs: Job[] = [
    ["report", [stylesheetNamed("report")], message()],
    ["docbook", [docbook, "--include", `${common}/l10n.xml`, "--include", `${common}/en.xml`], article],
    ...checkouts === undefined ? [] : [invoiceJob(settings)],
  ];
  const { costs: floor } = await measure(handlerFor("((output) => ({ output }))"), "", runs);
  console.log("Each cost is net of that of a worker that only echoes its request.");
  row("", "KB gzipped", "start ms", "first ms", "later ms", "peak MB");
  for (const [name, flags, body, handler = TRANSFORMING] of jobs.filter(([name]) => selects(name))) {
    const outputs = new Set<string>();
    for (const kind of [[], ["--standalone"]]) {
      run([installedJute(), "bundle", ...kind, ...flags, "--quiet", "-o", "sheet.js"]);
      const { costs, output } = await measure(handler, body, runs);
      const size = gzipSync(readFileSync(`${SCRATCH}/worker.js`), { level: 9 }).length / 1000;
      row(`${name}${kind.length > 0 ? " alone" : ""}`, size, ...costs.map((cost, i) => cost - floor[i]));
      if (outputs.add(output).size > 1) throw new Error(`The two bundles of ${name} give different results`);
    }
  }
}
