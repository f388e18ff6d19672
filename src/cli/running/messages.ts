/** How `xsl:message` and `fn:trace` are shown. */
import type { Message, TransformOptions } from "../../../mod.ts";
import { hostProcess } from "../../host/host.ts";
import type { Flags } from "../arguments/flags.ts";

export function messageOptions(
  flags: Flags,
  log: (text: string) => void,
): Pick<TransformOptions, "onMessage" | "onTrace"> {
  // xsltproc shows only the text of a message, and Saxon its markup too.
  const showsMarkup = ({ content }: Message): boolean =>
    !flags.dialect?.startsWith("libxslt") && content.children.some(({ kind }) => kind !== "text");
  return {
    onMessage(message): void {
      if (showsMarkup(message)) log(`${message.content}\n`);
      // The error that ends the run has the text.
      else if (!message.terminate) log(`${message.text}\n`);
    },
    onTrace: (items, label) => log(`${label ? `${label}: ` : ""}${items.map(traced).join(", ")}\n`),
  };
}

function traced(item: unknown): string {
  const isData = Array.isArray(item) || item instanceof Map || Object.getPrototypeOf(item) === Object.prototype;
  return isData ? hostProcess.inspect(item) : String(item);
}
