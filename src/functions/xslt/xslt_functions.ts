/** The functions that XSLT adds to those of XPath, but for `fn:current`, which is part of a call's static context. */
import type { BuiltIn } from "../built_in.ts";
import { ACCUMULATOR_FUNCTIONS } from "./accumulators.ts";
import { AVAILABILITY_FUNCTIONS } from "./availability.ts";
import { DOCUMENT_FUNCTIONS } from "./documents.ts";
import { DYNAMIC_FUNCTIONS } from "./dynamic.ts";
import { GROUP_FUNCTIONS } from "./groups.ts";
import { KEY_FUNCTIONS } from "./key.ts";
import { OUTPUT_FUNCTIONS } from "./output_uri.ts";
import { REGEX_GROUP_FUNCTIONS } from "./regex_group.ts";
import { SYSTEM_PROPERTY_FUNCTIONS } from "./system_properties.ts";

/** The XSLT functions that a static expression can call (XSLT 9.7). */
export const STATIC_FUNCTIONS: readonly BuiltIn[] = [...AVAILABILITY_FUNCTIONS, ...SYSTEM_PROPERTY_FUNCTIONS];

export const XSLT_FUNCTIONS: readonly BuiltIn[] = [
  ...STATIC_FUNCTIONS,
  ...ACCUMULATOR_FUNCTIONS,
  ...DOCUMENT_FUNCTIONS,
  ...DYNAMIC_FUNCTIONS,
  ...GROUP_FUNCTIONS,
  ...KEY_FUNCTIONS,
  ...OUTPUT_FUNCTIONS,
  ...REGEX_GROUP_FUNCTIONS,
];
