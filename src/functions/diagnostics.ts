/** Errors and diagnostics (Functions and Operators chapter 3). */
import { Depends } from "../expressions/traits.ts";
import { XsltError } from "../model/error.ts";
import { type BuiltIn, define } from "./built_in.ts";

export const DIAGNOSTIC_FUNCTIONS: readonly BuiltIn[] = [
  define(
    "fn:error($code? as xs:QName?, $description? as xs:string, $error-object? as item()*) as none",
    (code, description = "Error raised by a call of fn:error", value) => {
      throw new XsltError(code?.name ?? "FOER0000", description, { value });
    },
    { depends: Depends.RUN },
  ),
  define("fn:trace($value as item()*, $label? as xs:string) as item()*", (value, label, { run }) => {
    run.settings.onTrace?.(value, label);
    return value;
  }, { depends: Depends.EFFECTS, type: (call) => call.args[0].type, flow: { args: [{ reads: true, returns: true }] } }),
];
