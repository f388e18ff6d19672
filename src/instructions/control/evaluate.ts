import { type Evaluator, Expression } from "../../expressions/expression.ts";
import type { NodeFlow } from "../../expressions/node_flow.ts";
import { ABSORBED, type Operand, type Role } from "../../expressions/operand.ts";
import { outcomeOf } from "../../expressions/resumable/outcome.ts";
import { ownLog } from "../../expressions/resumable/slot.ts";
import type { TargetCompiler, TargetExpression } from "../../expressions/static_context.ts";
import { Depends } from "../../expressions/traits.ts";
import { QNameValue } from "../../model/atomic/strings.ts";
import type { XdmMap } from "../../model/collections/map.ts";
import { located, quote, XsltError } from "../../model/error.ts";
import { Namespaces } from "../../model/names/namespaces.ts";
import type { QName } from "../../model/names/qname.ts";
import type { Sequence } from "../../model/sequence.ts";
import { ELEMENT } from "../../model/tree/columns.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { XS_QNAME } from "../../model/types/atomic_type.ts";
import { MapType } from "../../model/types/function_types.ts";
import { ANY_NODE } from "../../model/types/node_type.ts";
import { ANY_ITEM, ONE, ONE_STRING, OPTIONAL, SequenceType } from "../../model/types/sequence_type.ts";
import { BoundedCache } from "../../dynamic_context/bounded_cache.ts";
import { Context, NO_FRAME } from "../../dynamic_context/context.ts";
import { stringOf } from "../constructors/simple_content.ts";
import { parseYesOrNo } from "../yes_or_no.ts";

/** The value of a variable of the target expression. */
export interface NamedValue<Value = Expression> {
  readonly name: QName;
  readonly value: Value;
}

/** The attributes and children of `xsl:evaluate`. */
export interface EvaluateParts<Part = Expression> {
  readonly xpath: Part;
  readonly contextItem?: Part;
  readonly namespaceContext?: Part;
  readonly baseUri?: Part;
  readonly schemaAware?: Part;
  readonly withParams?: Part;
  readonly parameters: readonly NamedValue<Part>[];
}

/** How many target expressions one instruction or call keeps compiled. */
export const CACHED_EXPRESSIONS = 256;
/** The target expression can do whatever the functions that it calls can. */
export const TARGET_DEPENDENCIES: number = Depends.RUN | Depends.WAITS | Depends.NEW_NODES | Depends.CALLS;

function role(attribute: string, type: SequenceType, code?: string): Role {
  return { required: { type, code, subject: `The ${attribute} attribute of xsl:evaluate` } };
}

/** `xsl:evaluate` (XSLT 10.4). */
export class Evaluate extends Expression {
  declare private readonly parts: EvaluateParts<Operand>;

  constructor(parts: EvaluateParts, private readonly compile: TargetCompiler) {
    super();
    const optional = (part: Expression | undefined, role?: Role): Operand | undefined =>
      part && this.operand(part, role);
    this.parts = {
      xpath: this.operand(parts.xpath, role("xpath", ONE_STRING)),
      contextItem: optional(parts.contextItem, role("context-item", new SequenceType(ANY_ITEM, OPTIONAL), "XTTE3210")),
      namespaceContext: optional(
        parts.namespaceContext,
        { ...role("namespace-context", new SequenceType(ANY_NODE, ONE), "XTTE3170"), usage: "inspection" },
      ),
      baseUri: optional(parts.baseUri, ABSORBED),
      schemaAware: optional(parts.schemaAware, ABSORBED),
      withParams: optional(
        parts.withParams,
        role("with-params", new SequenceType(new MapType(XS_QNAME, SequenceType.ANY), ONE), "XTTE3165"),
      ),
      parameters: parts.parameters.map(({ name, value }) => ({ name, value: this.operand(value) })),
    };
  }

  protected override inferType(): SequenceType {
    return SequenceType.ANY;
  }

  protected override ownDependencies(): number {
    return TARGET_DEPENDENCIES;
  }

  protected override label(): string {
    return "evaluate";
  }

  override elaborateSequence(): Evaluator<Sequence> {
    const { contextItem, withParams, parameters } = this.parts;
    const targetOf = this.elaborateTarget();
    const item = contextItem?.expression.elaborateItem();
    const map = withParams?.expression.elaborateItem();
    const values = parameters.map(({ name, value }) => ({
      key: name.key,
      evaluate: value.expression.elaborateSequence(),
    }));
    return (context) => {
      const target = targetOf(context);
      const dynamic = map?.(context) as XdmMap | undefined;
      const fixed = new Map(values.map(({ key, evaluate }) => [key, evaluate(context)]));
      const supplied = target.variables.map((name) => {
        const value = dynamic?.get(new QNameValue(name)) ?? fixed.get(name.key);
        if (value !== undefined) return value;
        throw this.error("XPST0008", `The variable $${name} is not supplied by xsl:with-param or with-params`);
      });
      const inner = new Context(context.run, NO_FRAME, context.state.cleared, item?.(context));
      try {
        const log = target.resume && ownLog(this, context.run);
        return log
          ? log.next(context.run, () => outcomeOf(target.resume!(inner, supplied))).value
          : target.evaluate(inner, supplied);
      } catch (error) {
        throw located(error, this.location);
      }
    };
  }

  private elaborateTarget(): Evaluator<TargetExpression> {
    const { parts } = this;
    const xpath = stringOf(parts.xpath);
    const node = parts.namespaceContext?.expression.elaborateItem();
    const base = parts.baseUri && stringOf(parts.baseUri);
    const schemaAware = parts.schemaAware && stringOf(parts.schemaAware);
    const targets = new BoundedCache<TargetExpression>(CACHED_EXPRESSIONS);
    return (context) => {
      const text = xpath(context);
      const baseUri = base?.(context);
      const namespaces = node && namespacesOf(node(context) as XdmNode);
      const isAware = schemaAware ? parseYesOrNo(schemaAware(context)) : false;
      if (isAware === undefined) {
        throw this.error("XTDE0030", `The schema-aware attribute of xsl:evaluate must be "yes" or "no"`);
      }
      const key = node || base || schemaAware
        ? JSON.stringify([text, baseUri, isAware, ...namespaces?.bindings ?? []])
        : text;
      return targets.get(key, () => this.compileTarget(text, namespaces, baseUri, isAware));
    };
  }

  private compileTarget(...args: Parameters<TargetCompiler>): TargetExpression {
    try {
      return this.compile(...args);
    } catch (error) {
      if (!(error instanceof XsltError) || !/^(XPST|XQST|XTSE)/.test(error.code)) throw located(error, this.location);
      const description = `The expression ${quote(args[0])} has the static error ${error.code}: ${error.description}`;
      throw new XsltError("XTDE3160", description, { location: this.location, cause: error });
    }
  }

  override flow(): NodeFlow {
    return { name: "xsl:evaluate", runs: "text" };
  }
}

/** The in-scope namespaces of a node, which for a node that is not an element are those of its parent. */
function namespacesOf(node: XdmNode): Namespaces {
  const element = node.kind === ELEMENT ? node : node.parent;
  return element?.kind === ELEMENT ? element.namespaces : Namespaces.NONE;
}
