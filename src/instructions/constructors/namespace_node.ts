import type { Expression, Pusher } from "../../expressions/expression.ts";
import { ABSORBED, type Operand } from "../../expressions/operand.ts";
import { fail, located, quote } from "../../model/error.ts";
import { isNCName } from "../../model/names/name_syntax.ts";
import { XML_NAMESPACE, XMLNS_NAMESPACE } from "../../model/names/namespace_uris.ts";
import { NAMESPACE } from "../../model/tree/columns.ts";
import { trim } from "../../model/whitespace.ts";
import { NodeConstructor } from "./node_constructor.ts";
import { stringOf } from "./simple_content.ts";

function checkBinding(prefix: string, uri: string): void {
  if (prefix === "xmlns" || (prefix !== "" && !isNCName(prefix))) {
    fail("XTDE0920", `A namespace prefix must be empty or an NCName other than "xmlns", not ${quote(prefix)}`);
  }
  if (uri === "") fail("XTDE0930", `The URI of the namespace node "${prefix}" is empty`);
  if ((prefix === "xml") !== (uri === XML_NAMESPACE)) {
    fail("XTDE0925", `The prefix "xml" and the namespace "${XML_NAMESPACE}" can be bound only to each other`);
  }
  if (uri === XMLNS_NAMESPACE) fail("XTDE0905", `No prefix can be bound to the namespace "${uri}"`);
}

/** `xsl:namespace` (XSLT 11.7). */
export class NamespaceNode extends NodeConstructor {
  declare private readonly prefix: Operand;
  declare private readonly uri: Operand;

  /** Each operand gives one string. */
  constructor(prefix: Expression, uri: Expression) {
    super(NAMESPACE);
    this.prefix = this.operand(prefix, ABSORBED);
    this.uri = this.operand(uri, ABSORBED);
  }

  override elaboratePush(): Pusher {
    const computePrefix = stringOf(this.prefix);
    const computeUri = stringOf(this.uri);
    const { location } = this;
    return (context, out) => {
      const prefix = trim(computePrefix(context));
      const uri = computeUri(context);
      try {
        checkBinding(prefix, uri);
        out.namespace(prefix, uri);
      } catch (error) {
        throw located(error, location);
      }
    };
  }
}
