/** The option parameter conventions (Functions and Operators section 1.5). */
import { converterFor } from "../expressions/conversion/value_converter.ts";
import type { XdmMap } from "../model/collections/map.ts";
import { fail, quote } from "../model/error.ts";
import { head, type Sequence } from "../model/sequence.ts";
import { didYouMean } from "../model/suggestion.ts";
import { ONE_BOOLEAN, ONE_STRING, type SequenceType } from "../model/types/sequence_type.ts";

/** The options of one call. An entry that nobody asks for is ignored. */
export class OptionMap {
  constructor(private readonly functionName: string, private readonly map: XdmMap | undefined) {}

  /** The value of an option, converted to its type; undefined if it is not given. */
  get(name: string, type: SequenceType): Sequence | undefined {
    const value = this.map?.get(name);
    if (value === undefined) return undefined;
    return converterFor({ type, subject: `The option ${name} of ${this.functionName}` })(value);
  }

  /** An option that is false by default. */
  boolean(name: string): boolean {
    return head(this.get(name, ONE_BOOLEAN) ?? false) as boolean;
  }

  /** An option that is one of some keywords, and by default the first. */
  oneOf<const T extends string>(name: string, ...keywords: T[]): T {
    const value = String(head(this.get(name, ONE_STRING) ?? keywords[0])) as T;
    if (keywords.includes(value)) return value;
    const expected = `one of ${keywords.join(", ")}${didYouMean(value, keywords)}`;
    return fail("FOJS0005", `The option ${name} of ${this.functionName} is ${quote(value)}; expected ${expected}`);
  }
}
