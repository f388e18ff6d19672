import type { BodyOptimizer } from "../expressions/body.ts";
import type { StaticContext } from "../expressions/static_context.ts";
import type { SuppliedParameters } from "../instructions/components/global_variable.ts";
import type { PackageSettings } from "../instructions/components/package.ts";
import type { TracePoint } from "../dynamic_context/tracing.ts";
import type { Schema } from "../validation/xsd/components/schema.ts";
import type { PackageCatalog } from "./packages/catalog.ts";
import type { StyleElementClass } from "./style_element.ts";

/** What the caller decides about a compilation, in the engine's terms. */
export interface CompilationSettings extends PackageSettings {
  readonly staticParameters?: SuppliedParameters;
  /** Called when a static expression has used the time or has effects, so that compiling again may give another result. */
  readonly onUnrepeatable?: () => void;
  /** The schemas that the caller gives. With a list, even an empty one, nodes may have types. */
  readonly schemas?: readonly Schema[];
  readonly packages?: PackageCatalog;
  /** Extension instructions, by the key of their name. */
  readonly instructions?: ReadonlyMap<string, StyleElementClass>;
  readonly expressions?: StaticContext["expressions"];
  readonly optimizer?: BodyOptimizer;
  /** Whether the parts of XSLT 4.0 that Jute has are allowed whatever version a module declares. */
  readonly version4?: boolean;
  /** For tests: what `saxon:threads` is taken to say on every `xsl:for-each`. */
  readonly forcedThreads?: number;
  /** Whether `xsl:assert` is checked. */
  readonly assertions?: boolean;
  /** Whether the body of a template is checked and compiled only when it is first used. */
  readonly lazy?: boolean;
  /** If false, a construct that is declared streamable but is not is an error, and not a warning. */
  readonly streamingFallback?: boolean;
  /** Whether `xi:include` elements in modules are replaced. */
  readonly xincludeModules?: boolean;
  /** Called with each construct that `tracing` wraps. */
  readonly onTracePoint?: (point: TracePoint) => void;
  /** The `lang` of an `xsl:sort` that has no language and no collation. */
  readonly sortLanguage?: string;
}
