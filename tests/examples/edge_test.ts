import { assertEquals, assertStringIncludes } from "@std/assert";
import { DENO_FLAGS, Folder, PROJECT, stop, until } from "../cli/support.ts";

const EXAMPLE = `${PROJECT}examples/edge`;
const WORKERD = "npm:workerd@1.20261211.1";
const PIPED = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;

async function checkHandler(port: string): Promise<void> {
  const post = (body: string) => fetch(`http://127.0.0.1:${port}/?language=de`, { method: "POST", body });
  const bad = await post("<order>\n  <line></order>");
  assertEquals([bad.status, await bad.json()], [400, {
    code: "FODC0002",
    description: "Expected </line> to close the element that starts on line 2, but found </order>",
    line: 2,
    column: 9,
  }]);
  const invalid = await post(`<order id="7">\n  <line quantity="0" price="1"/>\n  <line/>\n</order>`);
  const { errors } = await invalid.json();
  assertEquals([invalid.status, ...errors.map(({ path, line }: Record<string, string>) => `${line} ${path}`)], [
    422,
    "2 /order/line[1]/@quantity",
    "3 /order/line[2]",
  ]);
  const good = await post(Deno.readTextFileSync(`${EXAMPLE}/order.xml`));
  assertEquals([good.status, good.headers.get("content-type")], [200, "text/html; charset=utf-8"]);
  assertStringIncludes(await good.text(), "<li>2 × Tea</li><li>1 × Teapot</li></ul><p>Summe: 21.00</p>");
}

Deno.test("the edge example runs under deno serve", async () => {
  const args = ["serve", ...DENO_FLAGS, "--host=127.0.0.1", "--port=0", `${EXAMPLE}/handler.ts`];
  const server = new Deno.Command(Deno.execPath(), { args, env: { NO_COLOR: "1" }, ...PIPED }).spawn();
  try {
    await checkHandler((await until(server.stderr, /127\.0\.0\.1:(\d+)/))[1]);
  } finally {
    await stop(server);
  }
});

async function inWorkerd(folder: Folder, handler: string, check = checkHandler): Promise<void> {
  folder.write("workerd.capnp", Deno.readFileSync(`${EXAMPLE}/workerd.capnp`));
  const args = ["bundle", ...DENO_FLAGS, "--minify", "-o", `${folder.path}/worker.js`, handler];
  const bundled = await new Deno.Command(Deno.execPath(), { args }).output();
  assertEquals(bundled.code, 0, new TextDecoder().decode(bundled.stderr));
  // The package exports the path of its binary, which reports the port that it was given on the control descriptor.
  const { default: workerd } = await import(WORKERD);
  const server = new Deno.Command(workerd.default, {
    args: ["serve", "workerd.capnp", "--socket-addr=http=127.0.0.1:0", "--control-fd=1"],
    cwd: folder.path,
    ...PIPED,
  }).spawn();
  try {
    await check((await until(server.stdout, /"port":(\d+)/))[1]);
  } finally {
    await stop(server);
  }
}

Deno.test("the edge example runs, bundled, in workerd", async () => {
  using folder = new Folder({});
  await inWorkerd(folder, `${EXAMPLE}/handler.ts`);
});

Deno.test("the edge example runs, standalone, in workerd", async () => {
  using folder = new Folder({
    "handler.ts": Deno.readTextFileSync(`${EXAMPLE}/handler.ts`).replace("@jute/xslt", "./card.js"),
  });
  await folder.output([
    "bundle",
    "--standalone",
    "--schema",
    `${EXAMPLE}/order.xsd`,
    `${EXAMPLE}/card.xsl`,
    "-o",
    "card.js",
  ]);
  await inWorkerd(folder, `${folder.path}/handler.ts`);
});

async function checkInvoices(port: string): Promise<void> {
  const post = (line: string, accept = "application/json") =>
    fetch(`http://127.0.0.1:${port}/`, {
      method: "POST",
      headers: { accept },
      body: `<invoice number="1">\n<line product="&lt;b>" ${line}/></invoice>`,
    });
  const verdictOn = async (line: string) => {
    const response = await post(line);
    const { problems } = await response.json();
    return [response.status, ...problems.map(({ severity, code, line }) => `${severity} ${code} ${line}`)];
  };
  assertEquals(await verdictOn(`quantity="3" price="1"`), [200]);
  assertEquals(await verdictOn(`quantity="1" price="1"`), [200, "warning small-order 2"]);
  assertEquals(await verdictOn(`quantity="3" price="9"`), [422, "error over-limit 2"]);
  assertEquals(await verdictOn(`quantity="3"`), [422, "error cvc-complex-type.4 2"]);
  assertEquals(await verdictOn(`quantity=`), [422, "error FODC0002 2"]);
  const page = await post(`quantity="3" price="9"`, "text/html");
  assertStringIncludes(
    await page.text(),
    `<li class="error">Line 2: The line comes to 27. <code>over-limit</code></li>`,
  );
}

Deno.test("the example that checks invoices runs, standalone, in workerd", async () => {
  using folder = new Folder({
    "check.ts": Deno.readTextFileSync(`${EXAMPLE}/check.ts`).replace("@jute/xslt", "./invoice.js"),
  });
  const files = ["../invoice/invoice.xsd", "../invoice/invoice.sch", "verdict.xsl"].map((file) => `${EXAMPLE}/${file}`);
  await folder.output(["bundle", "--standalone", ...files, "-o", "invoice.js"]);
  await inWorkerd(folder, `${folder.path}/check.ts`, checkInvoices);
});
