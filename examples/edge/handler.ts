/** A fetch handler that validates the order in the body of a POST, and turns it into a page. */
import { transformStream, ValidationError, XsltError } from "@jute/xslt";
import stylesheet from "./card.js";

/** Waits for the first chunk of a stream, so that a failure before that can still decide the status. */
async function begun(stream: ReadableStream<Uint8Array>): Promise<ReadableStream<Uint8Array>> {
  const reader = stream.getReader();
  let first: ReadableStreamReadResult<Uint8Array> | undefined = await reader.read();
  return new ReadableStream({
    async pull(controller): Promise<void> {
      const { done, value } = first ?? await reader.read();
      first = undefined;
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: (reason) => reader.cancel(reason),
  });
}

export default {
  async fetch(request: Request): Promise<Response> {
    if (request.method !== "POST") {
      return new Response("POST an order as XML\n", { status: 405, headers: { allow: "POST" } });
    }
    try {
      const page = transformStream(stylesheet, request, {
        params: { language: new URL(request.url).searchParams.get("language") ?? "en" },
        limits: { milliseconds: 1000, sourceBytes: 1_000_000, outputBytes: 5_000_000 },
        validation: "strict",
        signal: request.signal,
      });
      return new Response(await begun(page), { headers: { "content-type": "text/html; charset=utf-8" } });
    } catch (error) {
      if (!(error instanceof XsltError)) throw error;
      const faults = error.errors.map(({ cause }) => cause).filter((cause) => cause instanceof ValidationError);
      if (faults.length > 0) {
        const errors = faults.map(({ code, description, path, line, column }) => ({
          code,
          description,
          path,
          line,
          column,
        }));
        return Response.json({ errors }, { status: 422 });
      }
      const { code, description, module, line, column } = error;
      return Response.json({ code, description, module, line, column }, { status: 400 });
    }
  },
};
