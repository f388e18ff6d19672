import type { RunTimeCompiler } from "../../dynamic_context/run.ts";
import { fnTransform } from "./fn_transform.ts";
import { xpointer } from "../input/xpointer.ts";

/** The parts of the compiler that a run may need: for `fn:transform`, and for XInclude's pointers. */
export const RUN_TIME_COMPILER: RunTimeCompiler = { transform: fnTransform, xpointer };
