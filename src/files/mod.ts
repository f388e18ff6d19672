/**
 * Stylesheets, schemas and rules from local files, on Deno, Node and Bun, with the catalogs and guards of the `jute`
 * command.
 *
 * @module
 */
export { compileDtdFile, compileFile, compileSchemaFile, compileSchematronFile } from "./compile_file.ts";
export { type FileOptions, fileResolver } from "./file_resolver.ts";
