import { ForEach } from "../../../expressions/control/for_each.ts";
import type { Expression } from "../../../expressions/expression.ts";
import { Literal } from "../../../expressions/literal.ts";
import { MultithreadedForEach, threadsIn } from "../../../instructions/control/multithreaded_for_each.ts";
import { juteCode } from "../../../model/error.ts";
import type { AttributeReader } from "../../attributes/attribute_reader.ts";
import { StyleElement } from "../../style_element.ts";

/** `saxon:threads`, which changes no result. */
const THREADS = "Q{http://saxon.sf.net/}threads";

/** `xsl:for-each` (XSLT 7.1). */
export class ForEachElement extends StyleElement {
  private select!: Expression;
  private separator: Expression | undefined;
  private threads: Expression | undefined;

  override get contentModel(): string {
    return "sort* %";
  }

  override prepareAttributes(attributes: AttributeReader): void {
    this.select = attributes.required("select").expression();
    if (this.standard.version4) this.separator = attributes.optional("separator")?.valueTemplate();
    this.threads = attributes.optional(THREADS)?.valueTemplate();
  }

  override compile(): Expression {
    const { expressions, forcedThreads } = this.package.settings;
    const Loop = expressions?.ForEach ?? ForEach;
    const threads = this.threads ?? (forcedThreads === undefined ? undefined : new Literal(String(forcedThreads)));
    const parts = [this.sorted(this.select), this.sequenceConstructor(), this.separator] as const;
    if (threads && Number.isNaN(threadsIn(threads))) {
      this.warn(juteCode("threads"), "This loop runs on one thread. Give saxon:threads a number", "threads");
    }
    if (!threads || !(threadsIn(threads) > 1)) return new Loop(...parts);
    if (Loop !== ForEach) {
      this.warn(
        juteCode("threads"),
        `This loop runs on one thread, as the workers do not have ${Loop.name}`,
        "threads",
      );
      return new Loop(...parts);
    }
    this.package.threads = Math.max(this.package.threads, threadsIn(threads));
    return new MultithreadedForEach(...parts, threads);
  }
}
