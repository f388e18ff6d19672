#!/usr/bin/env node
// The npm package's `jute`. The command is written for Deno, which the library does not need. So Deno is no dependency:
// it is the one on the path if that is new enough, and otherwise it is fetched from npm into a cache on first use.
const { spawn, spawnSync } = require("node:child_process");
const fs = require("node:fs");
const { homedir } = require("node:os");
const { join } = require("node:path");
const process = require("node:process");
const { config } = require("./package.json");

const isWindows = process.platform === "win32";
const caches = process.env.XDG_CACHE_HOME || (isWindows && process.env.LOCALAPPDATA) || join(homedir(), ".cache");
const cache = join(caches, "jute", `deno-${config.denoVersion}`);

// Not `console.error`, which would put a pipe in non-blocking mode.
const say = (text) => fs.writeSync(2, `jute: ${text}\n`);

/** The binary of the npm package `deno`, which comes in a package for the platform. */
function binaryIn(modules) {
  const scope = join(modules, "@deno");
  const platforms = fs.existsSync(scope) ? fs.readdirSync(scope) : [];
  return platforms.map((platform) => join(scope, platform, isWindows ? "deno.exe" : "deno")).find(fs.existsSync);
}

function ifNewEnough(program) {
  const version = program && spawnSync(program, ["-V"], { encoding: "utf8" }).stdout?.split(" ")[1];
  return version?.localeCompare(config.oldestDeno, "en", { numeric: true }) >= 0 ? program : undefined;
}

/** Runs a program to its end, and passes on the signals that would end this one. Gives its exit code or signal. */
function supervise(program, args, options) {
  return new Promise((resolve, reject) => {
    const signals = ["SIGINT", "SIGTERM", "SIGHUP"];
    let heard;
    // On Windows the console tells the child itself, and `kill` would give it no time to tidy up.
    const pass = (signal) => {
      heard = signal;
      if (!isWindows) child.kill(signal);
    };
    for (const signal of signals) process.on(signal, pass);
    const child = spawn(program, args, options);
    child.on("error", reject).on("exit", (code, signal) => {
      for (const each of signals) process.off(each, pass);
      resolve(signal ?? (code !== 0 && heard || code));
    });
  });
}

/** Gives the outcome of npm. Another command may be fetching too, so the cache appears in one step. */
async function fetchDeno() {
  say(`fetching Deno ${config.denoVersion} from npm into ${cache}. This happens once`);
  fs.mkdirSync(join(cache, ".."), { recursive: true });
  const cwd = fs.mkdtempSync(`${cache}.`);
  try {
    const flags =
      "--prefix=. --global=false --include=optional --ignore-scripts --no-save --no-audit --no-fund --loglevel=error";
    const args = ["install", ...flags.split(" "), `deno@${config.denoVersion}`];
    const outcome = await supervise("npm", args, { cwd, stdio: ["ignore", "ignore", 2], shell: isWindows });
    const binary = outcome === 0 && binaryIn(join(cwd, "node_modules"));
    if (!binary) return outcome;
    fs.chmodSync(binary, 0o755);
    await fs.promises.rename(cwd, cache).catch(() => {});
    return outcome;
  } finally {
    fs.rmSync(cwd, { recursive: true, force: true });
  }
}

async function main() {
  const cached = () => binaryIn(join(cache, "node_modules"));
  let deno = cached() ?? ifNewEnough(binaryIn(join(__dirname, "../.."))) ?? ifNewEnough("deno");
  if (!deno) {
    const outcome = await fetchDeno();
    if (typeof outcome === "string") return outcome;
    deno = cached();
  }
  if (!deno) throw new Error("npm could not supply it");
  const args = ["run", ...config.denoFlags.split(" "), join(__dirname, "cli.js"), ...process.argv.slice(2)];
  return await supervise(deno, args, { stdio: "inherit" });
}

main().then((outcome) => {
  process.exitCode = typeof outcome === "number" ? outcome : 1;
  if (typeof outcome === "string") process.kill(process.pid, outcome);
}, (error) => {
  say(`error: The command needs Deno ${config.oldestDeno} or later (${error.message}). Put one on the path`);
  process.exitCode = 127;
});
