/** A fetch handler that checks the invoice in a POST against its schema and its rules, and answers with JSON or a page. */
import { XsltError } from "@jute/xslt";
import { rules, schema, stylesheet } from "./invoice.js";

const limits = { milliseconds: 1000, sourceBytes: 1_000_000 };

interface Problem {
  readonly severity: string;
  readonly code: string | undefined;
  readonly description: string;
  readonly path?: string;
  readonly line: number | undefined;
  readonly column: number | undefined;
}

/** The body of a request, or undefined as soon as it is longer than the limit. */
async function bodyOf(request: Request): Promise<Uint8Array | undefined> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for await (const chunk of request.body ?? []) {
    size += chunk.length;
    if (size > limits.sourceBytes) return undefined;
    chunks.push(chunk);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

function asProblem({ code, description, path, line, column }: XsltError & { path?: string }): Problem {
  return { severity: "error", code, description, path, line, column };
}

function problemsIn(invoice: Uint8Array): Problem[] {
  const { errors } = schema.validate(invoice, { limits });
  // Rules count on the structure and the types that the schema asks for, so they see only what passes it.
  if (errors.length > 0) return errors.map(asProblem);
  const { findings } = rules.validate(invoice, { limits });
  return findings.map(({ severity, id, description, path, line, column }) => {
    return { severity, code: id, description, path, line, column };
  });
}

export default {
  async fetch(request: Request): Promise<Response> {
    if (request.method !== "POST") {
      return new Response("POST an invoice as XML\n", { status: 405, headers: { allow: "POST" } });
    }
    const invoice = await bodyOf(request);
    if (!invoice) return new Response(`An invoice may have ${limits.sourceBytes} bytes\n`, { status: 413 });
    let problems: Problem[];
    try {
      problems = problemsIn(invoice);
    } catch (error) {
      // The invoice has exceeded a limit, or a rule cannot be evaluated on it.
      if (!(error instanceof XsltError)) throw error;
      return Response.json({ code: error.code, description: error.description }, { status: 400 });
    }
    const verdict = { valid: problems.every(({ severity }) => severity !== "error"), problems };
    const status = verdict.valid ? 200 : 422;
    if (!request.headers.get("accept")?.includes("text/html")) return Response.json(verdict, { status });
    const page = stylesheet.transform(verdict).output;
    return new Response(page, { status, headers: { "content-type": "text/html; charset=utf-8" } });
  },
};
