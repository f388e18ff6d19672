/** Expands the macros in the command's argument, or in a sample. */
import { expand } from "./macros.ts";

console.log(expand(Deno.args[0] ?? "{@try {@include} file name is missing}{@catch there was an error}"));
