import type { RunTimeCompiler } from "../runtime/run.ts";
import { fnTransform } from "./fn_transform.ts";
import { xpointer } from "./xpointer.ts";

/** The compiler, for the runs that turn out to need it. */
export const RUN_TIME_COMPILER: RunTimeCompiler = { transform: fnTransform, xpointer };
