/** Reading only those parts of a large source that a run can reach. */
import type { Package } from "../instructions/components/package.ts";
import type { Template } from "../instructions/components/template.ts";
import type { UserFunction } from "../instructions/components/user_function.ts";
import type { Mode } from "../instructions/rules/mode.ts";
import { checkSourceSize, sourceLimit } from "../model/limits.ts";
import { UNNAMED_MODE } from "../model/names/reserved_names.ts";
import type { Task } from "../model/task.ts";
import type { XdmNode } from "../model/tree/node.ts";
import { Kinds } from "../model/types/item_type.ts";
import type { Component, Linkage } from "../dynamic_context/component.ts";
import type { Context } from "../dynamic_context/context.ts";
import type { Run } from "../dynamic_context/run.ts";
import { type Chunk, type ChunkSource, readWhole, wholeIfWithin } from "../dynamic_context/streams/chunk_source.ts";
import { DEFAULT_WINDOW, readSegment } from "../dynamic_context/streams/streamed_document.ts";
import { pathMapOf, showPathMap } from "../streaming/projection/path_map.ts";
import type { SourcePath } from "../streaming/projection/place.ts";
import { Projector } from "../streaming/projection/projector.ts";
import { isChunk } from "../xml/chunks/joining.ts";
import { SegmentReader } from "../xml/segments.ts";
import type { Invocation } from "./executable.ts";
import type { UnreadSource } from "./principal_source.ts";

/** The fields of an invocation that decide which parts of the source a run can reach. */
type Entry = Pick<Invocation, "initialTemplate" | "initialMode" | "initialFunction" | "delivery">;

/**
 * The path map of a run whose source is both its global context item and its initial match selection. If there can be
 * no map, it returns the reason as a string.
 */
export function pathMapFor(
  owner: Package,
  linkage: Linkage,
  entry: Entry,
  sourceUri: string | undefined,
): SourcePath | string {
  const { initialFunction, initialTemplate, initialMode, delivery } = entry;
  const { components } = owner;
  const mode = initialMode === undefined || initialMode === "#default"
    ? owner.defaultMode ?? UNNAMED_MODE
    : initialMode;
  const component: Component<Mode | Template | UserFunction> | undefined = initialFunction
    ? components.find("function", initialFunction.name, initialFunction.args.length)
    : initialTemplate
    ? components.find("template", initialTemplate)
    : owner.initialModes.get(mode.key);
  if (!component) return "it has no such entry point";
  if (owner.globalContextItem?.type.within(Kinds.ATOMIC)) return "its global context item is atomized";
  return pathMapOf({ component, linkage, sourceUri, isRaw: delivery === "raw" });
}

/** XInclude and validation need the whole tree, and only a whole tree can be shared with workers. */
export function mayProject({ settings, loopSharer }: Run): boolean {
  return !settings.xinclude && !settings.validation && !loopSharer;
}

/** Finding the map would cost more than it saves on a source of fewer bytes. */
const SMALLEST_PROJECTED = 1 << 22;

/**
 * Reads a source that is not streamed. Returns a tree of the parts that the run can reach or, if the source cannot be
 * projected, its whole unparsed content.
 */
export function* projectOrRead(
  { content, uri }: UnreadSource,
  opened: ChunkSource,
  owner: Package,
  entry: Entry,
  { run, state }: Context,
): Task<XdmNode | Chunk> {
  const { settings } = run;
  const source = yield* wholeIfWithin(
    opened,
    Math.min(settings.streamWindow ?? SMALLEST_PROJECTED, sourceLimit(settings.limits)),
  );
  if (isChunk(source)) return source;
  const map = mayProject(run) ? pathMapFor(owner, state.linkage!, entry, uri) : "";
  if (typeof map === "string") {
    return isChunk(content) ? content : yield* readWhole(source, run.budget, run.loopSharer?.allocate);
  }
  const options = { ...settings, baseUri: uri, documentUri: uri, stripSpace: owner.stripSpace };
  const reader = new SegmentReader(options, settings.streamWindow ?? DEFAULT_WINDOW);
  const { size = 0 } = source;
  const projector = new Projector(map, uri, () => reader.taken < size ? reader.taken / size : 1);
  let document: XdmNode | undefined;
  while (!document) {
    document = projector.add(yield* readSegment(run, reader, source));
    checkSourceSize(projector.size, settings.limits, uri);
  }
  if (uri !== undefined) run.documents.register(uri, document);
  return document;
}

/** What `explain` says of the map for the default mode. */
export function explainProjection(owner: Package, linkage: Linkage): string {
  // The explanation assumes that the source has a URI, and that the stylesheet does not contain it as a literal.
  const map = pathMapFor(owner, linkage, { delivery: "serialized" }, "-:");
  if (typeof map === "string") return `Where it is not streamed, it is not projected either, because ${map}.\n`;
  return `Where it is not streamed, it is projected. These nodes are kept, with their ancestors and attributes:\n${
    showPathMap(map).map((line) => `  ${line}\n`).join("")
  }`;
}
