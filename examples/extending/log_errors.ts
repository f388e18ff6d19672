/** Logs every error that an `xsl:catch` catches. */
import type * as Jute from "@jute/xslt";

export default function plugin({ TryCatch }: typeof Jute): Jute.CompileOptions {
  class LoggingTry extends TryCatch {
    protected override onCatch(error: Jute.XsltError): void {
      console.error(`line ${error.line}: ${error.code}`);
    }
  }

  return { expressions: { TryCatch: LoggingTry } };
}

if (import.meta.main) import("./in_a_program.ts").then(({ demonstrate }) => demonstrate(import.meta.url));
