/** Serialization parameters (Serialization 3.1 section 3), and how they are read from text. */
import type { Dialect } from "../../model/dialect.ts";
import { fail, quote } from "../../model/error.ts";
import { PUBLIC_ID, splitQName, splitUriQualifiedName } from "../../model/names/name_syntax.ts";
import { Namespaces } from "../../model/names/namespaces.ts";
import { QName } from "../../model/names/qname.ts";
import { SAXON_NAMESPACE } from "../../model/names/reserved_names.ts";
import { didYouMean } from "../../model/suggestion.ts";
import { collapse, tokens, trim } from "../../model/whitespace.ts";

/** Serialization parameters. One that is undefined has XSLT's default for the method. Names are given as keys. */
export interface OutputParameters {
  readonly allowDuplicateNames?: boolean;
  /** XSLT's `build-tree`. */
  readonly buildTree?: boolean;
  readonly byteOrderMark?: boolean;
  readonly cdataSectionElements?: readonly string[];
  /** From each character to its replacement. */
  readonly characterMap?: ReadonlyMap<string, string>;
  readonly doctypePublic?: string;
  readonly doctypeSystem?: string;
  readonly encoding?: string;
  readonly escapeUriAttributes?: boolean;
  readonly htmlVersion?: number;
  readonly includeContentType?: boolean;
  readonly indent?: boolean;
  /** Saxon's `indent-spaces`. */
  readonly indentSpaces?: number;
  readonly itemSeparator?: string;
  readonly jsonNodeOutputMethod?: string;
  readonly mediaType?: string;
  /** If undefined, the first element decides (XSLT 3.0 section 26). */
  readonly method?: string;
  readonly normalizationForm?: string;
  readonly omitXmlDeclaration?: boolean;
  /** Undefined for "omit". */
  readonly standalone?: boolean;
  readonly suppressIndentation?: readonly string[];
  readonly undeclarePrefixes?: boolean;
  readonly version?: string;
  /** Whether the default method is never xhtml, as for the principal result of an XSLT 1.0 stylesheet. */
  readonly backwardsCompatible?: boolean;
  /** The dialect to follow. The default is the letter of Serialization 3.1. */
  readonly dialect?: Dialect;
}

/** The key of an EQName, or undefined if the token is not one or its prefix is not declared. */
export function nameKey(token: string, namespaces: Namespaces, defaultUri = ""): string | undefined {
  const lexical = splitQName(token);
  const [first, local] = lexical ?? splitUriQualifiedName(token) ?? [];
  if (first === undefined) return undefined;
  const uri = !lexical ? collapse(first) : first === "" ? defaultUri : namespaces.uriFor(first);
  return uri === "" ? local : uri && `Q{${uri}}${local}`;
}

const SAXON_NAMESPACES = [SAXON_NAMESPACE, "http://icl.com/saxon"];

/** The text of one parameter, to be read as one of the types. */
class ParameterText {
  constructor(
    private readonly name: string,
    readonly text: string,
    private readonly namespaces: Namespaces,
    private readonly code: string,
  ) {}

  boolean(expected = `"yes" or "no"`): boolean {
    return /^(yes|true|1)$/.test(this.matching(/^(yes|true|1|no|false|0)$/, expected));
  }

  matching(pattern: RegExp, expected: string, text = trim(this.text)): string {
    return pattern.test(text) ? text : this.invalid(expected);
  }

  elementNames(): string[] {
    return tokens(this.text).map((token) => this.key(token, this.namespaces.defaultUri));
  }

  method(...methods: string[]): string {
    const key = this.key(trim(this.text), "");
    if (SAXON_NAMESPACES.some((uri) => key === `Q{${uri}}xhtml`)) return "xhtml";
    if (key.startsWith("Q{") || methods.includes(key)) return key;
    return this.invalid(`one of ${methods.join(", ")}${didYouMean(key, methods)}`);
  }

  private key(token: string, defaultUri: string): string {
    return nameKey(token, this.namespaces, defaultUri) ?? this.invalid("a QName whose prefix is declared");
  }

  private invalid(expected: string): never {
    return fail(this.code, `The serialization parameter ${this.name} is ${quote(this.text)}; expected ${expected}`);
  }
}

const SYSTEM_ID = /^([^"]*|[^']*)$/;

const READERS: Readonly<Record<string, (value: ParameterText) => OutputParameters>> = {
  "allow-duplicate-names": (value) => ({ allowDuplicateNames: value.boolean() }),
  "build-tree": (value) => ({ buildTree: value.boolean() }),
  "byte-order-mark": (value) => ({ byteOrderMark: value.boolean() }),
  "cdata-section-elements": (value) => ({ cdataSectionElements: value.elementNames() }),
  "doctype-public": (value) => ({
    doctypePublic: value.matching(PUBLIC_ID, "only the characters of a public identifier", value.text) || undefined,
  }),
  "doctype-system": (value) => ({
    doctypeSystem: value.matching(SYSTEM_ID, "only one kind of quotation mark", value.text) || undefined,
  }),
  "encoding": (value) => ({ encoding: value.matching(/^[!-~]+$/, "the name of an encoding") }),
  "escape-uri-attributes": (value) => ({ escapeUriAttributes: value.boolean() }),
  "html-version": (value) => ({ htmlVersion: Number(value.matching(/^[+-]?(\d+\.?\d*|\.\d+)$/, "a decimal number")) }),
  "include-content-type": (value) => ({ includeContentType: value.boolean() }),
  "indent": (value) => ({ indent: value.boolean() }),
  "item-separator": ({ text }) => ({ itemSeparator: text === "#absent" ? undefined : text }),
  "json-node-output-method": (value) => ({ jsonNodeOutputMethod: value.method("xml", "html", "xhtml", "text") }),
  "media-type": ({ text }) => ({ mediaType: trim(text) }),
  "method": (value) => ({ method: value.method("xml", "html", "xhtml", "text", "json", "adaptive") }),
  "normalization-form": (value) => ({ normalizationForm: value.matching(/^[-.:\w\xB7-\uFFFD]+$/, "a name token") }),
  "omit-xml-declaration": (value) => ({ omitXmlDeclaration: value.boolean() }),
  "standalone": (value) => ({
    standalone: trim(value.text) === "omit" ? undefined : value.boolean(`"yes", "no" or "omit"`),
  }),
  "suppress-indentation": (value) => ({ suppressIndentation: value.elementNames() }),
  "undeclare-prefixes": (value) => ({ undeclarePrefixes: value.boolean() }),
  "version": ({ text }) => ({ version: trim(text) }),
};

/** The names of the parameters whose value can be written as text: all but `use-character-maps`. */
export const PARAMETER_NAMES: readonly string[] = Object.keys(READERS);

/** Whether a name is that of one of the parameters of Saxon and Xalan that Jute has. */
export function isVendorParameter({ uri, local }: QName): boolean {
  if (SAXON_NAMESPACES.includes(uri)) return local === "indent-spaces" || local === "suppress-indentation";
  return local === "indent-amount" && /^http:\/\/xml\.apache\.org\/(xalan|xslt)$/.test(uri);
}

/** Reads a parameter of another processor, named by its key. One that Jute does not have gives nothing. */
export function readVendorParameter(
  key: string,
  text: string,
  namespaces = Namespaces.NONE,
  code = "SEPM0016",
): OutputParameters {
  const name = QName.fromKey(key);
  const value = new ParameterText(name.local, text, namespaces, code);
  if (!isVendorParameter(name)) return {};
  return READERS[name.local]?.(value) ?? { indentSpaces: Number(value.matching(/^\d\d?$/, "a number below 100")) };
}

/** The field that holds the parameter with this name. */
export function fieldOf(name: string): keyof OutputParameters {
  const field = name === "use-character-maps"
    ? "characterMap"
    : name.replace(/-(.)/g, (_, first) => first.toUpperCase());
  return field as keyof OutputParameters;
}

/**
 * Reads one parameter as `xsl:output` spells it.
 * @param namespaces What the prefixes in the value mean.
 * @param code The error code for an unknown name or a bad value.
 */
export function readParameter(
  name: string,
  text: string,
  namespaces: Namespaces = Namespaces.NONE,
  code = "SEPM0016",
): OutputParameters {
  if (Object.hasOwn(READERS, name)) return READERS[name](new ParameterText(name, text, namespaces, code));
  return fail(code, `There is no serialization parameter ${quote(name)}${didYouMean(name, PARAMETER_NAMES)}`);
}

/** Reads parameters as `xsl:output` spells them. Those whose name is `Q{uri}local` are other processors'. */
export function outputParameters(
  values: Readonly<Record<string, string>>,
  characterMap?: ReadonlyMap<string, string>,
): OutputParameters {
  const read = Object.keys(values).map((name) =>
    name.startsWith("Q{") ? readVendorParameter(name, values[name]) : readParameter(name, values[name])
  );
  return Object.assign(characterMap ? { characterMap } : {}, ...read);
}

/**
 * Merges two sets of parameters as XSLT does: lists of elements and character maps are combined, and for the rest
 * `over` wins.
 */
export function mergeParameters(base: OutputParameters, over: OutputParameters): OutputParameters {
  const merged = { ...base, ...over };
  for (const list of ["cdataSectionElements", "suppressIndentation"] as const) {
    if (base[list] && over[list]) merged[list] = [...base[list], ...over[list]];
  }
  if (base.characterMap && over.characterMap) {
    merged.characterMap = new Map([...base.characterMap, ...over.characterMap]);
  }
  return merged;
}
