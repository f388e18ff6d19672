/**
 * Tells one engine from another, so that a graph is read only by the code that wrote it. The release number cannot do
 * that, since it stays the same over many changes. Nearly any file can change what a graph holds, so an engine is known
 * by a hash of all its source files. The core cannot read those, and has to be given the hash.
 */
import { VERSION } from "../functions/xslt/system_properties.ts";
import { checksum } from "./envelope.ts";

/** The packaging tasks replace this text with `#` and the hash. */
const BUILD_STAMP = "JUTE_BUILD_STAMP";

/** An engine without a hash remembers this many of the graphs that it has written. */
const MAX_OWN_GRAPHS = 1024;
const ownGraphs = new Set<string>();

let hashSource: (() => string | undefined) | undefined;

/**
 * @internal Tells an engine that runs from its source files which engine it is. A packaged build knows already.
 * @param hash Hashes the files, if it can. It is called when an export is first written or read, and then not again.
 */
export function identifyEngine(hash: () => string | undefined): void {
  hashSource = () => {
    const known = hash();
    hashSource = () => known;
    return known;
  };
}

/** @internal The name of this engine if it is a packaged build, which knows that without reading any file. */
export function packagedEngine(): string | undefined {
  return BUILD_STAMP.startsWith("#") ? engineVersion() : undefined;
}

/** The release number and the hash of the source files. It is undefined if this engine has not been given the hash. */
export function engineVersion(): string | undefined {
  const hash = BUILD_STAMP.startsWith("#") ? BUILD_STAMP.slice(1) : hashSource?.();
  return hash === undefined ? undefined : `${VERSION}+${hash}`;
}

function graphKey(graph: Uint8Array): string {
  // The checksum reads whole words, so it needs bytes that start their buffer.
  return `${graph.length} ${checksum(graph.slice())}`;
}

/** Returns the name of this engine for an export, and notes that this engine wrote the graph of that export. */
export function claimGraph(graph: Uint8Array | undefined): string {
  const version = engineVersion();
  if (version === undefined && graph) {
    const [oldest] = ownGraphs;
    if (ownGraphs.size >= MAX_OWN_GRAPHS) ownGraphs.delete(oldest);
    ownGraphs.add(graphKey(graph));
  }
  return version ?? `${VERSION}+unknown`;
}

/**
 * Whether this engine wrote a graph. Without a hash, it can be sure only of those that it wrote since it was loaded.
 */
export function isOwnGraph(graph: Uint8Array, writer: string): boolean {
  const version = engineVersion();
  return version === undefined ? ownGraphs.has(graphKey(graph)) : version === writer;
}
