import { readFeeds } from "../announce/read-feeds.ts";
import {
  checkElement,
  checkFeed,
  checkGistToken,
  checkKeyFile,
  checkMastodonToken,
  checkStore,
} from "./checks/services.ts";
import { checkVisitors, checkWebhook, describeServer } from "./checks/services.ts";
import { checkWorkflows } from "./checks/workflow.ts";
import { type Finding, findingsOf, skip } from "./checks/finding.ts";
import { describeInstance } from "../networks/mastodon/instance.ts";
import { Session } from "../networks/mastodon/session.ts";
import { GitHubClient } from "../github/client.ts";
import { NoGistYet } from "../ledger/gist-store.ts";
import { openStore } from "../ledger/open-store.ts";
import { once } from "../runtime/once.ts";
import { ANNOUNCE, FEED, GIST_OR_FOLDER, MASTODON } from "../settings/announce.ts";
import { CHANNELS } from "../settings/channels.ts";
import { allOptional } from "../settings/values.ts";
import { repositoryRoot } from "../setup/git.ts";
import { defineCommand } from "./command.ts";
import { fromWorkflow, localOrigin } from "./store-settings.ts";
import type { Style } from "./terminal.ts";

const LEVEL_STYLES: Record<Finding["level"], Style> = { ok: "green", warn: "yellow", fail: "red", skip: "dim" };
const { attachImage, answerMentions } = ANNOUNCE;
const { discordWebhook, indexnowKey, indexnowKeyLocation } = CHANNELS;

export const command = defineCommand({
  settings: {
    ...allOptional({ ...FEED, ...MASTODON }),
    ...GIST_OR_FOLDER,
    attachImage,
    answerMentions,
    discordWebhook,
    indexnowKey,
    indexnowKeyLocation,
  },
  defaults: fromWorkflow,
  async run({ settings, runtime, terminal }) {
    const { feed, mastodonUrl, mastodonToken, gistToken, discordWebhook: webhook, indexnowKey: key } = settings;
    const { http, clock } = runtime;
    const origin = localOrigin();
    let hasFailed = false;
    /** Prints a check's findings, or why it is skipped. Resolves with whether the checks that depend on it can run. */
    const check = async (
      subject: string,
      findings: (() => Promise<Finding | Finding[]>) | string,
    ): Promise<boolean> => {
      terminal.progress(`Checking: ${subject}`);
      const found = typeof findings === "string" ? [skip(findings)] : await findingsOf(findings);
      for (const { level, text, fix } of found) {
        terminal.print(
          `${level.padEnd(5)} ${subject.padEnd(15)} ${text}${fix ? ` To fix: ${fix}` : ""}`.replaceAll("\n", " "),
          LEVEL_STYLES[level],
        );
        hasFailed ||= level === "fail";
      }
      return found.every(({ level }) => level === "ok" || level === "warn");
    };

    await check("workflow", () => Promise.resolve(checkWorkflows(repositoryRoot())));

    const listings = once(() =>
      readFeeds(feed ?? [], mastodonUrl ? [{ server: mastodonUrl }] : [], { http, workspace: origin.workspace }),
    );
    const hasFeed = await check(
      "feed",
      feed
        ? async () => Promise.all((await listings()).map((listing) => checkFeed(listing, http)))
        : "Set --feed to check it.",
    );

    const hasServer = await check(
      "server",
      mastodonUrl
        ? async () => describeServer(mastodonUrl, await describeInstance(mastodonUrl, http))
        : "Set --mastodon-url to check it.",
    );
    const session = once(() => Session.open(mastodonUrl ?? "", mastodonToken ?? "", http));
    const whyNoToken = hasServer ? "Set TOOTBACK_MASTODON_TOKEN to check it." : "It needs the server.";
    const hasAccount = await check(
      "mastodon-token",
      hasServer && mastodonToken ? async () => checkMastodonToken(await session(), settings) : whyNoToken,
    );
    await check(
      "comments",
      hasAccount ? async () => checkVisitors(await session(), http) : "It needs the token, to find a thread.",
    );

    let login: string | undefined;
    const checkToken = async (): Promise<Finding> => {
      const finding = await checkGistToken(new GitHubClient(origin.apiUrl, gistToken, http), clock.now());
      ({ login } = finding);
      return finding;
    };
    const hasStore =
      settings.stateDir !== undefined ||
      (await check("gist-token", gistToken ? checkToken : "Set TOOTBACK_GIST_TOKEN to check it."));
    const store = openStore(settings, origin, runtime);
    const checkFiles = (): Promise<Finding[]> =>
      checkStore(store, login).catch((error: unknown) => {
        if (error instanceof NoGistYet) return [skip("There is none yet. The workflow's first run makes it.")];
        throw error;
      });
    await check(settings.stateDir === undefined ? "gist" : "state-dir", hasStore ? checkFiles : "It needs the token.");

    const { gist } = store;
    if (hasFeed && gist) await check("page", async () => checkElement(await listings(), gist, http));
    if (webhook) await check("discord", () => checkWebhook(webhook, http));
    if (key) {
      const checkKeyFiles = async (): Promise<Finding[]> =>
        Promise.all(
          (await listings()).map((listing) => checkKeyFile(key, settings.indexnowKeyLocation, listing, http)),
        );
      await check("indexnow", hasFeed ? checkKeyFiles : "It needs the feed.");
    }
    return !hasFailed;
  },
});
