import { Depends, Nodes } from "../../expressions/traits.ts";
import { Receiver } from "../../model/events/receiver.ts";
import type { QName } from "../../model/names/qname.ts";
import type { XdmNode } from "../../model/tree/node.ts";
import { TreeBuilder } from "../../model/tree/tree_builder.ts";
import { type Definer, definer } from "../built_in.ts";

/** Declares a function of one of EXSLT's modules, under its conventional prefix. */
export const defineExslt: Definer = definer(
  new Map([
    ["exsl", "http://exslt.org/common"],
    ["str", "http://exslt.org/strings"],
    ["set", "http://exslt.org/sets"],
    ["math", "http://exslt.org/math"],
    ["date", "http://exslt.org/dates-and-times"],
    ["dyn", "http://exslt.org/dynamic"],
    ["regexp", "http://exslt.org/regular-expressions"],
    ["random", "http://exslt.org/random"],
    // These are not EXSLT's, but the namespaces in which some of its functions began.
    ["saxon", "http://icl.com/saxon"],
    ["xt", "http://www.jclark.com/xt"],
    ["libxslt", "http://xmlsoft.org/XSLT/namespace"],
    ["xalan", "http://xml.apache.org/xalan"],
    ["lxslt", "http://xml.apache.org/xslt"],
  ]),
);

/** An element for each string, all of one name and one parent. */
export function siblingElements(name: QName, texts: readonly string[]): XdmNode[] {
  const builder = new TreeBuilder(undefined).startDocument();
  const out = new Receiver(builder);
  for (const text of texts) {
    out.startElement(name);
    out.text(text);
    out.endElement();
  }
  return builder.finish().children();
}

/** The options of a function that gives {@linkcode siblingElements}. */
export const SIBLINGS = { depends: Depends.NEW_NODES, properties: Nodes.SORTED | Nodes.PEERS };
