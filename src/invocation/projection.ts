/** Reading only those parts of a large source that a run can reach. */
import type { Package } from "../instructions/components/package.ts";
import type { Template } from "../instructions/components/template.ts";
import type { UserFunction } from "../instructions/components/user_function.ts";
import type { Mode } from "../instructions/rules/mode.ts";
import { RuleSet } from "../instructions/rules/rule_set.ts";
import { checkSourceSize, sourceLimit } from "../model/limits.ts";
import type { QName } from "../model/names/qname.ts";
import { UNNAMED_MODE } from "../model/names/reserved_names.ts";
import type { Task } from "../model/task.ts";
import type { XdmNode } from "../model/tree/node.ts";
import { Kinds } from "../model/types/item_type.ts";
import type { Component, Linkage } from "../dynamic_context/component.ts";
import type { Context } from "../dynamic_context/context.ts";
import type { Run } from "../dynamic_context/run.ts";
import { type Chunk, readWhole, Recording, wholeIfWithin } from "../dynamic_context/streams/chunk_source.ts";
import { DEFAULT_WINDOW, readSegment } from "../dynamic_context/streams/streamed_document.ts";
import { pathMapOf, showPathMap } from "../streaming/projection/path_map.ts";
import type { SourcePath } from "../streaming/projection/place.ts";
import { Projector } from "../streaming/projection/projector.ts";
import { isChunk } from "../xml/chunks/joining.ts";
import type { ParserSettings } from "../xml/parser_settings.ts";
import { SegmentReader } from "../xml/segments.ts";
import type { Invocation } from "./executable.ts";
import { type OpenedSource, outermostOf, type UnreadSource } from "./principal_source.ts";
import { obstacleTo } from "../streaming/unstreamable.ts";
import { expectedOutermost } from "../streaming/flow/outermost.ts";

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
  outermost?: QName,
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
  return pathMapOf({ component, linkage, sourceUri, isRaw: delivery === "raw", outermost });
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
  { chunks: opened, outermost }: OpenedSource,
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
  const map = mayProject(run) ? pathMapFor(owner, state.linkage!, entry, uri, outermost) : "";
  const recording = new Recording(source);
  const options = { ...settings, baseUri: uri, documentUri: uri, stripSpace: owner.stripSpace };
  const size = isChunk(content) ? content.length : source.size ?? 0;
  const document = typeof map === "string" ? undefined : yield* project(recording, size, map, outermost, options, run);
  if (document && uri !== undefined) run.documents.register(uri, document);
  if (document || isChunk(content)) return document ?? content as Chunk;
  return yield* readWhole(recording.fromStart(), run.budget, run.loopSharer?.allocate);
}

/** A projection is given up once it has read this share of the source, if it has kept too much all the while. */
const SAMPLE = 1 / 8;
/** Too much is more than this share of the memory that the whole tree would take. */
const MOST_KEPT = 0.5;
/** The start of a document may be unlike the rest, so what is kept of this share of it decides nothing. */
const START = 1 / 32;

/**
 * Gives the parts of a source that a map keeps, or undefined if the source is better read whole from the start.
 * @param size Its number of bytes, or 0 if that is unknown.
 * @param outermost The name of the outermost element, if the map relies on that.
 */
export function* project(
  source: Recording,
  size: number,
  map: SourcePath,
  outermost: QName | undefined,
  options: ParserSettings,
  run: Run,
): Task<XdmNode | undefined> {
  const { limits, streamWindow = DEFAULT_WINDOW } = run.settings;
  const reader = new SegmentReader(options, streamWindow);
  const projector = new Projector(map, options.baseUri, () => reader.taken < size ? reader.taken / size : 1);
  let mayGiveUp = size >= SMALLEST_PROJECTED && size <= sourceLimit(limits);
  for (let expected = outermost;;) {
    const segment = yield* readSegment(run, reader, source);
    const name = expected && outermostOf(segment);
    // An external DTD can put the element in a namespace.
    if (name && name.key !== expected?.key) return undefined;
    if (name) expected = undefined;
    const document = projector.add(segment);
    checkSourceSize(projector.size, limits, options.baseUri);
    if (document) return document;
    mayGiveUp &&= reader.taken < START * size || projector.shareKept(reader.taken) > MOST_KEPT;
    if (mayGiveUp && reader.taken > SAMPLE * size) return undefined;
    if (!mayGiveUp && !expected) source.forget();
  }
}

/** What `explain` says of the map for the default mode. */
export function explainProjection(owner: Package, linkage: Linkage): string {
  // The explanation assumes that the source has a URI, and that the stylesheet does not contain it as a literal.
  const mode = owner.initialModes.get((owner.defaultMode ?? UNNAMED_MODE).key);
  let outermost: QName | undefined;
  obstacleTo(() => {
    outermost = mode && expectedOutermost(RuleSet.of(linkage.resolve(mode)));
  });
  const map = pathMapFor(owner, linkage, { delivery: "serialized" }, "-:", outermost);
  const condition = outermost ? `, if the outermost element is ${outermost.key}` : "";
  if (typeof map === "string") return `Where it is not streamed, it is not projected either, because ${map}.\n`;
  return `Where it is not streamed, it is projected. These nodes are kept, with their ancestors and attributes${condition}:\n${
    showPathMap(map).map((line) => `  ${line}\n`).join("")
  }`;
}
