import { juteCode } from "../../model/error.ts";
import type { StyleElement } from "../style_element.ts";

/** Warns, once in a compilation, that a construct which asks to be streamed is not. */
export function warnOfStreaming(element: StyleElement): void {
  element.warn(juteCode("streaming"), "Jute does not stream: streamable constructs run in memory", "streaming");
}

/** Reads the `streamable` attribute. */
export function readStreamable(element: StyleElement): boolean {
  const isStreamable = element.attributes.optional("streamable")?.boolean() ?? false;
  if (isStreamable) warnOfStreaming(element);
  return isStreamable;
}
