/** A fetch handler that validates the order in the body of a POST, and turns it into a page. */
import { transformAsync, ValidationError, XsltError } from "@jute/xslt";
import stylesheet from "./card.js";

export default {
  async fetch(request: Request): Promise<Response> {
    if (request.method !== "POST") {
      return new Response("POST an order as XML\n", { status: 405, headers: { allow: "POST" } });
    }
    try {
      const result = await transformAsync(stylesheet, request, {
        params: { language: new URL(request.url).searchParams.get("language") ?? "en" },
        limits: { milliseconds: 1000, sourceBytes: 1_000_000, outputBytes: 5_000_000 },
        validation: "strict",
        signal: request.signal,
      });
      return new Response(result.bytes(), { headers: { "content-type": `${result.mediaType}; charset=utf-8` } });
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
