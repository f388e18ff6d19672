/**
 * An HTTP service that checks the order in a POST against business rules, and renders it on a worker. It runs as it is
 * on Deno and on Node. Its one argument is the port.
 */
import { Buffer } from "node:buffer";
import { createServer } from "node:http";
import process from "node:process";
import { createWorkers, XsltError } from "@jute/xslt";
import { compileFile, compileSchematronFile } from "@jute/xslt/files";

// Everything is compiled once, so that a mistake stops the service before it listens.
const limits = { milliseconds: 1000, sourceBytes: 1_000_000, outputBytes: 5_000_000 };
const rules = compileSchematronFile(new URL("order.sch", import.meta.url), { limits });
const sheet = compileFile(new URL("../edge/card.xsl", import.meta.url), { limits });
const workers = await createWorkers({ size: 2, maxQueued: 100 });

const json = (status, body) => ({ status, type: "application/json", body: JSON.stringify(body) });

/** The body of a request, or undefined if it is too long. */
async function bodyOf(request) {
  const chunks = [];
  let size = 0;
  for await (const chunk of request) {
    size += chunk.length;
    if (size <= limits.sourceBytes) chunks.push(chunk);
  }
  return size <= limits.sourceBytes ? Buffer.concat(chunks) : undefined;
}

async function answer(request, signal) {
  if (request.method !== "POST") return json(405, { description: "POST an order as XML" });
  const order = await bodyOf(request);
  if (!order) return json(413, { description: `An order may have at most ${limits.sourceBytes} bytes` });
  const { valid, findings } = rules.validate(order);
  if (!valid) return json(422, findings.map(({ id, description, path, line }) => ({ id, description, path, line })));
  const language = new URL(request.url, "http://localhost").searchParams.get("language") ?? "en";
  const page = await workers.transform(sheet, order, { params: { language }, signal });
  return { status: 200, type: `${page.mediaType}; charset=utf-8`, body: page.output };
}

function failure(error) {
  if (error instanceof XsltError) {
    const { code, description, line, column } = error;
    return json(code === "Q{urn:jute:errors}busy" ? 503 : 400, { code, description, line, column });
  }
  if (error.name !== "AbortError") console.error(error);
  return json(500, { description: "The service has failed" });
}

const server = createServer(async (request, response) => {
  // A client that goes away frees its worker.
  const gone = new AbortController();
  response.on("close", () => gone.abort());
  const { status, type, body } = await answer(request, gone.signal).catch(failure);
  response.writeHead(status, { "content-type": type }).end(body);
});
server.listen(Number(process.argv[2] ?? 8000), "127.0.0.1", () => {
  console.log(`Listening on http://127.0.0.1:${server.address().port}/`);
});
