#!/usr/bin/env node
// The npm package's `jute`. The command is written for Deno: the package's optional dependency, or the one on the path.
const { spawnSync } = require("node:child_process");
const { join } = require("node:path");
const process = require("node:process");
const { config } = require("./package.json");

function deno() {
  try {
    return [process.execPath, require.resolve("deno/bin.cjs")];
  } catch {
    return ["deno"];
  }
}

const [program, ...args] = [...deno(), "run", ...config.denoFlags.split(" "), join(__dirname, "cli.js")];
const { status, error } = spawnSync(program, [...args, ...process.argv.slice(2)], { stdio: "inherit" });
if (error) console.error(`jute: the command needs Deno 2, which could not be started: ${error.message}`);
process.exitCode = status ?? 1;
