/** The names that `xsl:element`, `xsl:attribute` and `xsl:processing-instruction` compute. */
import { type Evaluator, Expression } from "../../expressions/expression.ts";
import { Literal } from "../../expressions/literal.ts";
import { ABSORBED, type Operand } from "../../expressions/operand.ts";
import { QNameValue } from "../../model/atomic/strings.ts";
import { quote, XsltError } from "../../model/error.ts";
import { isNCName, splitQName } from "../../model/names/name_syntax.ts";
import { XML_NAMESPACE, XMLNS_NAMESPACE } from "../../model/names/namespace_uris.ts";
import type { Namespaces } from "../../model/names/namespaces.ts";
import { QName } from "../../model/names/qname.ts";
import { head } from "../../model/sequence.ts";
import { NO_NAME } from "../../model/tree/small_trees.ts";
import { XS_QNAME } from "../../model/types/atomic_type.ts";
import { ONE, SequenceType } from "../../model/types/sequence_type.ts";
import { trim } from "../../model/whitespace.ts";
import { BoundedCache } from "../../dynamic_context/bounded_cache.ts";
import { recover } from "../../dynamic_context/recovery.ts";
import { fixedString, stringOf } from "./simple_content.ts";

const ONE_QNAME = new SequenceType(XS_QNAME, ONE);
const CACHED_NAMES = 256;
const newEntry = (): { last: undefined } => ({ last: undefined });

/** For each kind of node, the errors for a bad name, an undeclared prefix and a bad namespace. */
const ERRORS = {
  element: { syntax: "XTDE0820", prefix: "XTDE0830", namespace: "XTDE0835" },
  attribute: { syntax: "XTDE0850", prefix: "XTDE0860", namespace: "XTDE0865" },
} as const;

/** The expression for a name that is written out. */
export function literalName(name: QName): Expression {
  return new Literal(new QNameValue(name));
}

/** The value of an expression that gives one `xs:QName`, if that is known at compile time. */
export function fixedName({ expression }: Operand): QName | undefined {
  return expression instanceof Literal ? (head(expression.value) as QNameValue).name : undefined;
}

/** Elaborates an expression that gives one `xs:QName`. */
export function nameOf({ expression }: Operand): Evaluator<QName> {
  const name = expression.elaborateItem() as Evaluator<QNameValue>;
  return (context) => name(context).name;
}

/** Gives the `xs:QName` that the effective values of the `name` and `namespace` attributes stand for; `NO_NAME` if the run recovers from a bad one. */
export class ComputedName extends Expression {
  declare private readonly lexical: Operand;
  declare private readonly namespace: Operand | undefined;

  constructor(
    private readonly kind: "element" | "attribute" | "processing instruction",
    lexical: Expression,
    namespace: Expression | undefined,
    private readonly namespaces: Namespaces,
    private readonly borrowsPrefix = false,
  ) {
    super();
    this.lexical = this.operand(lexical, ABSORBED);
    this.namespace = namespace && this.operand(namespace, ABSORBED);
  }

  protected override inferType(): SequenceType {
    return ONE_QNAME;
  }

  protected override specialize(): Expression {
    const lexical = fixedString(this.lexical.expression);
    const uri = this.namespace && fixedString(this.namespace.expression);
    if (lexical === undefined || (this.namespace && uri === undefined)) return this;
    try {
      return literalName(this.resolve(lexical, uri));
    } catch (error) {
      // It is an error only if the instruction is evaluated.
      if (error instanceof XsltError) return this;
      throw error;
    }
  }

  protected override label(): string {
    return `${this.kind} name`;
  }

  override elaborateItem(): Evaluator<QNameValue> {
    const lexical = stringOf(this.lexical);
    const namespace = this.namespace && stringOf(this.namespace);
    const names = new BoundedCache<{ last: QNameValue | undefined }>(CACHED_NAMES);
    return (context) => {
      const text = lexical(context);
      const uri = namespace?.(context);
      const entry = names.get(text, newEntry);
      if (entry.last && (uri === undefined || uri === entry.last.name.uri)) return entry.last;
      try {
        return entry.last = new QNameValue(this.resolve(text, uri));
      } catch (error) {
        recover(error, context.run, this.kind === "element" ? "Only its content is written" : "It is left out");
        return new QNameValue(NO_NAME);
      }
    };
  }

  private resolve(text: string, uri: string | undefined): QName {
    const { kind } = this;
    const lexical = trim(text);
    if (kind === "processing instruction") {
      if (isNCName(lexical) && lexical.toLowerCase() !== "xml") return new QName("", lexical);
      throw this.error("XTDE0890", `The name of a ${kind} must be an NCName other than "xml", not ${quote(text)}`);
    }
    const errors = ERRORS[kind];
    const parts = splitQName(lexical);
    if (!parts) throw this.error(errors.syntax, `The name of an ${kind} must be a QName, not ${quote(text)}`);
    const [prefix, local] = parts;
    if (kind === "attribute" && lexical === "xmlns" && !uri) {
      throw this.error("XTDE0855", `An attribute cannot be named "xmlns". Use xsl:namespace to declare a namespace`);
    }
    if (uri === XMLNS_NAMESPACE) throw this.error(errors.namespace, `An ${kind} cannot be in the namespace "${uri}"`);
    uri ??= kind === "attribute" && prefix === "" ? "" : this.namespaces.uriFor(prefix);
    if (uri === undefined) {
      throw this.error(errors.prefix, `The prefix of the ${kind} name "${lexical}" is not declared`);
    }
    if (uri === XML_NAMESPACE) return new QName(uri, local, "xml");
    const bound = this.borrowsPrefix && prefix === "" &&
      [...this.namespaces.bindings].find((it) => it[0] && it[1] === uri);
    if (bound) return new QName(uri, local, bound[0]);
    return new QName(uri, local, uri === "" ? "" : prefix === "xml" || prefix === "xmlns" ? "ns0" : prefix);
  }
}
