/** What a stylesheet was compiled from: all that another version of the engine needs to compile it again. */
import { badExport, StoredText } from "../../export/envelope.ts";
import { valueToXPath } from "../../expressions/value_syntax.ts";
import { describe } from "../../model/accessors.ts";
import { FunctionItem } from "../../model/function_item.ts";
import { type Sequence, toArray } from "../../model/sequence.ts";
import { ATTRIBUTE, DOCUMENT, ELEMENT } from "../../model/tree/columns.ts";
import { XdmNode } from "../../model/tree/node.ts";
import { baseUriOf } from "../../model/tree/node_properties.ts";
import { isMap } from "../../model/types/function_types.ts";
import type { SequenceType } from "../../model/types/sequence_type.ts";
import type { SchemaSource } from "../../schema_compilers/xsd/compile.ts";
import { serializeSequence } from "../../serialize/serialize.ts";
import type { ModuleSource } from "../../stylesheet/loading/module_source.ts";
import type { CompilationSettings } from "../../stylesheet/settings.ts";
import { type ChunkResolver, joined, type Resource, resourceOf } from "../../xml/resolver.ts";
import { nameFrom } from "../values/from_javascript.ts";
import type { CompileOptions } from "../options.ts";

type Content = Uint8Array | StoredText;

/** Part of the format of an export, so a field can be added but never changed. */
export interface Origin {
  readonly source: Content;
  readonly baseUri?: string;
  /** The options that are a string, a number or a boolean, and the limits. */
  readonly options: Readonly<Record<string, unknown>>;
  /** The static parameters that were read: the key of each name, and an XPath 3.1 expression for its value. */
  readonly staticParams: readonly (readonly [name: string, xpath: string])[];
  /** The libraries: the URI of one that was given as such, and otherwise its own origin. */
  readonly packages: readonly (string | Origin)[];
  /** What the resolver answered, by the URI that it was asked for. */
  readonly resources: readonly (readonly [uri: string, Omit<Resource, "content"> & { readonly content: Content }])[];
  /** The extensions that the caller must give again when loading, by the names under which they were given. */
  readonly functions: readonly (readonly [name: string, signature: string, pure: boolean])[];
  readonly instructions: readonly string[];
  readonly expressions: readonly string[];
  /** The `schemas` option, if it was given. */
  readonly schemas?: readonly SchemaOrigin[];
}

/** A schema document that was given as text, bytes or a node, with its base URI. */
interface StoredSchema {
  readonly content: Content;
  readonly uri: string | undefined;
}

/** What a schema was compiled from. */
export interface SchemaOrigin extends Pick<Origin, "baseUri" | "resources"> {
  /** Each document or its URI. An older export may have the content of a single document in place of the array. */
  readonly source: Content | readonly (string | StoredSchema)[];
  /** The `root` option. */
  readonly root?: string;
  readonly dialect?: CompileOptions["dialect"];
  readonly limits?: CompileOptions["limits"];
}

function stored(content: string | Uint8Array): Content {
  return typeof content === "string" ? new StoredText(content) : new Uint8Array(content);
}

export function restored(content: Content): string | Uint8Array {
  return content instanceof StoredText ? String(content) : content;
}

export function functionsOf({ functions = {} }: Pick<CompileOptions, "functions">): Origin["functions"] {
  return Object.entries(functions).flatMap(([name, declared]) =>
    [declared].flat().map(({ signature, pure = false }) => [nameFrom(name).key, signature, pure] as const)
  );
}

/** A map that remembers which keys have been asked for. */
class WatchedMap<Value> extends Map<string, Value> {
  readonly asked: Set<string> = new Set();

  override get(key: string): Value | undefined {
    this.asked.add(key);
    return super.get(key);
  }
}

/** Records what one compilation reads. */
export class OriginRecorder {
  private readonly resources = new Map<string, Origin["resources"][number][1]>();
  private readonly staticValues = new Map<string, Sequence>();
  private isFinished = false;
  /** The keys of the static parameters that the compiler has looked for, whether or not they were given. */
  staticNames: ReadonlySet<string> = new Set();
  /** Whether compiling the same inputs again would give the same result. */
  isRepeatable = true;

  constructor(private readonly options: CompileOptions) {}

  /** Wraps the resolver and the static parameters of the settings, so that what they supply is recorded. */
  watching(settings: CompilationSettings): CompilationSettings {
    const { resolver, staticParameters = [] } = settings;
    const noted = Array.from(staticParameters, ([key, supply]) =>
      [key, (type: SequenceType | undefined): Sequence => {
        const value = supply(type);
        this.staticValues.set(key, value);
        return value;
      }] as const);
    const watched = new WatchedMap(noted);
    this.staticNames = watched.asked;
    const onUnrepeatable = (): void => {
      this.isRepeatable = false;
    };
    return { ...settings, resolver: resolver && this.recording(resolver), staticParameters: watched, onUnrepeatable };
  }

  /**
   * Ends the recording, and returns the function that describes the compilation.
   * @param libraries The `packages` option, with the function for each compiled one.
   */
  finish(source: ModuleSource, baseUri: string | undefined, libraries: (string | (() => Origin))[]): () => Origin {
    const { options } = this;
    const content = source instanceof XdmNode ? source : stored(source);
    const plain = Object.entries(options).filter(([name, value]) => name !== "baseUri" && value !== Object(value));
    const given = {
      baseUri,
      options: { ...Object.fromEntries(plain), limits: { ...options.limits } },
      resources: [...this.resources],
      functions: functionsOf(options),
      instructions: Object.keys(options.instructions ?? {}).map((name) => nameFrom(name).key),
      expressions: Object.entries(options.expressions ?? {}).filter(([, Class]) => Class).map(([name]) => name),
    };
    this.isFinished = true;
    return () => ({
      ...given,
      ...options.schemas && { schemas: options.schemas.map(({ origin }) => origin!()) },
      // Only the element itself is stored, so the fragment that selected it is dropped from the URI.
      ...content instanceof XdmNode
        ? { source: stored(markupOf(content)), baseUri: content.kind === DOCUMENT ? baseUri : baseUri?.split("#")[0] }
        : { source: content },
      staticParams: Array.from(this.staticValues, ([key, value]) => [key, xpathOf(value, key)]),
      packages: libraries.map((library) => typeof library === "string" ? library : library()),
    });
  }

  /** The same as `finish`, for a schema. */
  finishSchema(sources: readonly SchemaSource[], root: string | undefined): () => SchemaOrigin {
    const { dialect, limits } = this.options;
    const baseUri = this.options.baseUri?.toString();
    const resources = [...this.resources];
    this.isFinished = true;
    const storedSource = (source: SchemaSource): string | StoredSchema => {
      if ("element" in source) return { content: stored(markupOf(source.element)), uri: baseUriOf(source.element) };
      return "content" in source ? { content: stored(source.content), uri: source.uri } : source.uri;
    };
    return () => ({ source: sources.map(storedSource), baseUri, resources, root, dialect, limits });
  }

  /** Wraps a resolver. Runs inherit the wrapper, but what they read comes after the recording has finished. */
  recording(resolver: ChunkResolver): ChunkResolver {
    return (...request) => {
      const answer = resolver(...request);
      const [uri] = request;
      if (this.isFinished) return answer;
      const found = joined(resourceOf(answer, uri));
      if (found) this.resources.set(uri, { ...found, content: stored(found.content) });
      return found;
    };
  }
}

function markupOf(node: XdmNode): string {
  return serializeSequence(node, { method: "xml", omitXmlDeclaration: true }).output;
}

/** An expression for the value of a static parameter. */
function xpathOf(value: Sequence, name: string): string {
  const items = toArray(value).map((item): string => {
    if (isMap(item)) {
      return `map { ${item.entries().map(([key, part]) => `${valueToXPath(key)} : ${xpathOf(part, name)}`)} }`;
    }
    if (item instanceof FunctionItem && item.members) return `[${item.members.map((part) => xpathOf(part, name))}]`;
    if (!(item instanceof FunctionItem || item instanceof XdmNode)) return valueToXPath(item);
    return item instanceof XdmNode && nodeXPath(item) ||
      badExport(
        `An export cannot hold ${describe(item)}, which the static parameter $${name} has. Make it an ordinary one`,
      );
  });
  return `(${items})`;
}

/**
 * An expression that parses the node's tree and selects the node. It is undefined if markup cannot express that tree.
 */
function nodeXPath(node: XdmNode): string | undefined {
  const { root } = node;
  if (root.kind > ELEMENT) return undefined;
  const document = `parse-xml-fragment(${valueToXPath(markupOf(root))})${root.kind === DOCUMENT ? "" : "/*"}`;
  const steps: string[] = [];
  for (let at = node; at.parent; at = at.parent) {
    const { kind, name, parent } = at;
    const index = parent.children().findIndex((child) => child.is(at));
    const axis = kind === ATTRIBUTE ? "@" : "namespace::";
    steps.unshift(index < 0 ? `/${axis}*[name() = "${name.lexical}"]` : `/node()[${index + 1}]`);
  }
  return document + steps.join("");
}
