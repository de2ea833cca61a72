import { NEW_GIST_TOKEN } from "../github/gists.ts";
import type { SiteLayout } from "./generators.ts";

type Section = Readonly<{ heading: string; text: string }>;
type SetupSummary = Readonly<{ mastodonUrl: string; action: string; gist?: string; missingFeed?: string }>;

/** What is left for the owner after `init`. */
export function nextSteps(
  { mastodonUrl, gist, missingFeed, action }: SetupSummary,
  snippet: SiteLayout["snippet"] | undefined,
): Section[] {
  const element = `<tootback-comments gist="${gist ?? "OWNER/GIST_ID"}"></tootback-comments>`;
  const whichGist = gist ? "" : "\nThe first run's summary ends with the element, with your OWNER/GIST_ID in it.";
  const steps = [
    missingFeed !== undefined && { heading: "Give the blog a feed", text: missingFeed },
    {
      heading: "Make the Mastodon token",
      text: `Open ${mastodonUrl}/settings/applications/new as the account that should toot.
Name it tootback, and tick only: profile, read:statuses, write:statuses
(on a server with no "profile", read:accounts; add write:media for attach-image,
and read:notifications and write:notifications for answer-mentions).
Submit, open the application, copy "Your access token", and paste it into:

  gh secret set MASTODON_TOKEN`,
    },
    {
      heading: "Make the GitHub token",
      text: `Open ${NEW_GIST_TOKEN}
Only the scope "gist" is needed. Choose "No expiration", or note the date. Paste it into:

  gh secret set GIST_TOKEN

Without gh: the repository's Settings > Secrets and variables > Actions.`,
    },
    {
      heading: "Commit and push, then start the first run",
      text: `  gh workflow run tootback.yml

It makes the gist and toots nothing. From then on each new post gets its toot.
To check everything, set TOOTBACK_MASTODON_TOKEN and TOOTBACK_GIST_TOKEN, and run:

  npx github:${action.replace(/@.*/, "")} doctor`,
    },
    snippet && {
      heading: "Show the replies as comments",
      text: `This goes in ${snippet.file}.\n${snippet.how}${whichGist}\n\n${snippet.text(element).replace(/^/gm, "  ")}`,
    },
  ];
  return steps
    .filter((step) => typeof step === "object")
    .map((step, index) => ({ ...step, heading: `${index + 1}. ${step.heading}` }));
}
