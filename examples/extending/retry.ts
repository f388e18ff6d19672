/** Evaluates a failed `xsl:try` up to three times. What a failed attempt wrote is taken back. */
import type * as Jute from "@jute/xslt";

export default function plugin({ TryCatch }: typeof Jute): Jute.CompileOptions {
  class RetryingTry extends TryCatch {
    protected override shouldRetry(error: Jute.XsltError, failures: number): boolean {
      return error.cause instanceof Error && failures < 3;
    }
  }

  let calls = 0;
  function rate(): number {
    if (++calls < 3) throw new Error("The service is busy");
    return 1.25;
  }

  return {
    expressions: { TryCatch: RetryingTry },
    functions: { "Q{urn:my}rate": { signature: "function() as xs:double", call: rate } },
  };
}

if (import.meta.main) import("./in_a_program.ts").then(({ demonstrate }) => demonstrate(import.meta.url));
