/** The HTML parser. The built command has it in a file of its own, which only `--html-source` loads. */
export { parse } from "parse5";
