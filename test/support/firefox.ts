// Real Firefox, which can reach nothing but loopback. Playwright drives only a build of its own, so this is Puppeteer.
import { execFileSync } from "node:child_process";
import { type Browser, launch } from "puppeteer-core";

/** Firefox takes the colour scheme when it starts: a page's cannot be emulated. */
export function launchFirefox(colorScheme: "light" | "dark" = "light"): Promise<Browser> {
  const find = () => execFileSync("sh", ["-c", "command -v firefox-esr || command -v firefox"], { encoding: "utf8" });
  return launch({
    browser: "firefox",
    executablePath: process.env.FIREFOX_PATH ?? find().trim(),
    timeout: 120_000,
    extraPrefsFirefox: {
      "layout.css.prefers-color-scheme.content-override": colorScheme === "dark" ? 0 : 1,
      // Names do not resolve, and the sandbox is reached by its number.
      "network.dns.disabled": true,
      "network.proxy.type": 0,
    },
  });
}
