/** Starts a headless browser on a page, with nothing of its own on the network. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter } from "node:path";

export interface Browser {
  /** Undefined where it is not installed. */
  readonly program: string | undefined;
  /** Prepares a new profile, and gives the arguments that start the browser with it. */
  prepare(profile: string, hasXslt: boolean): string[];
}

function onPath(...names: string[]): string | undefined {
  const folders = Deno.env.get("PATH")?.split(delimiter) ?? [];
  return names.flatMap((name) => folders.map((folder) => `${folder}/${name}`)).find((path) => existsSync(path));
}

export const CHROMIUM: Browser = {
  program: onPath("chromium"),
  prepare: (profile, hasXslt) => [
    ...["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-popup-blocking"],
    ...["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-proxy-server"],
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    `--user-data-dir=${profile}`,
    // Without a debugging client a headless Chromium may close once the page has loaded.
    "--remote-debugging-port=0",
    hasXslt ? "--enable-features=XSLT" : "--disable-features=XSLT",
    hasXslt ? "--enable-blink-features=XSLT" : "--disable-blink-features=XSLT",
    // It does not start as root otherwise.
    ...Deno.uid() === 0 ? ["--no-sandbox"] : [],
  ],
};

const FIREFOX_PREFERENCES = {
  "network.dns.disabled": true,
  "network.proxy.type": 0,
  "network.trr.mode": 5,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "app.normandy.enabled": false,
  "app.update.enabled": false,
  "browser.region.network.url": "",
  "browser.safebrowsing.malware.enabled": false,
  "browser.safebrowsing.phishing.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "dom.push.connection.enabled": false,
  "extensions.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  "toolkit.telemetry.enabled": false,
  "dom.disable_open_during_load": false,
};

export const FIREFOX: Browser = {
  program: onPath("firefox-esr", "firefox"),
  prepare(profile, hasXslt) {
    const preferences = Object.entries({ ...FIREFOX_PREFERENCES, "dom.xslt.enabled": hasXslt });
    const lines = preferences.map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`);
    writeFileSync(`${profile}/user.js`, lines.join(""));
    return ["--headless", "--no-remote", "--profile", profile];
  },
};

/** Keeps a browser open on a page until `outcome` settles. */
export async function whileOpen<T>(browser: Browser, hasXslt: boolean, url: string, outcome: Promise<T>): Promise<T> {
  if (!browser.program) throw new Error("The browser is not on the path. Install Debian's chromium and firefox-esr");
  const profile = mkdtempSync(`${tmpdir()}/jute-browser-`);
  const args = [...browser.prepare(profile, hasXslt), url];
  // A group of its own, so that its helper processes end with it.
  const child = spawn(browser.program, args, {
    stdio: "ignore",
    detached: true,
    env: { ...Deno.env.toObject(), HOME: profile },
  });
  const exit = once(child, "exit");
  const failure = Promise.withResolvers<never>();
  const timer = setTimeout(() => failure.reject(new Error(`${url} did not report within five minutes`)), 300_000);
  exit.then(([code]) => failure.reject(new Error(`${browser.program} ended early, with the code ${code}`)));
  try {
    return await Promise.race([outcome, failure.promise]);
  } finally {
    clearTimeout(timer);
    if (child.exitCode === null) Deno.kill(-child.pid!, "SIGKILL");
    await exit;
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  }
}
