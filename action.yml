# Made from src/settings by "npm run bundle".
name: tootback
description: Toot each new post of a static blog exactly once, and show the replies as comments.
branding:
  icon: message-circle
  color: purple
inputs:
  feed:
    description: The feed's address, the site's address (the feed is discovered) or a file. Several, one a line.
    required: true
  mastodon-url:
    description: The server, as `https://mastodon.social`, `mastodon.social` or your profile's address.
    required: true
  mastodon-token:
    description: An access token with the scopes `profile`, `read:statuses` and `write:statuses`.
    required: true
  gist-token:
    description: A GitHub token that may write gists. `GITHUB_TOKEN` cannot.
    required: true
  gist-id:
    description: The gist's id or address. If empty, this repository's gist is found, or made as a secret gist.
    required: false
  github-token:
    description: "Reads the deploy workflow's runs for the debounce. Needs `actions: read`."
    required: false
    default: ${{ github.token }}
  debounce:
    description: Seconds of quiet after the last deploy.
    required: false
    default: "60"
  wait-timeout:
    description: The most seconds spent waiting for deploys, the feed and pages, all together.
    required: false
    default: "600"
  wait-for-post:
    description: "Poll the feed until it has a new post: for hosts that tell GitHub nothing about their deploys."
    required: false
    default: "false"
  check-page:
    description: Toot only once the post's page answers 200. Turn it off if a bot filter refuses runners.
    required: false
    default: "true"
  max-posts:
    description: The most toots in one run. The rest stay queued.
    required: false
    default: "5"
  min-interval:
    description: The fewest minutes between two toots. The rest stay queued for a later run.
    required: false
    default: "0"
  first-run-posts:
    description: How many of the newest posts the first run announces.
    required: false
    default: "0"
  post-url:
    description: Announce this post, though it is old or has left the feed. It gets no second toot while it has one.
    required: false
  mark-seen:
    description: Record every post now in the feed or the queue as old.
    required: false
    default: "false"
  dry-run:
    description: Show what would be done, and write nothing anywhere.
    required: false
    default: "false"
  template:
    description: "The toot's text, with `{title}`, `{teaser}`, `{url}`, `{hashtags}`, `{content}`, `{author}`, `{blog}` and
      `{date}`. By default `New blog post: {title}`, `{teaser}`, `{url}` and `{hashtags}` as paragraphs, without the
      English label for a post in another language."
    required: false
  content-warning:
    description: "A content warning for every toot. A template too, such as `Blog post: {title}`."
    required: false
  visibility:
    description: "`public`, `unlisted`, `private` or `direct`. Replies can be shown as comments only for the first two."
    required: false
    default: public
  language:
    description: The toots' language, such as `de`. By default the post's or the feed's.
    required: false
  max-hashtags:
    description: How many of the post's tags become hashtags.
    required: false
    default: "4"
  include:
    description: Announce only the posts that match one of these path globs or `tag:NAME` rules, one a line.
    required: false
  exclude:
    description: Never announce the posts that match one of these path globs or `tag:NAME` rules, one a line.
    required: false
  posts-dir:
    description: The folder of the posts' Markdown sources, for their front matter and teasers.
    required: false
  attach-image:
    description: Attach the post's image, with its alt text. Needs the scope `write:media`.
    required: false
    default: "false"
  sensitive:
    description: Mark the attached image as sensitive.
    required: false
    default: "false"
  sync-edits:
    description: For a week, edit the toot when the post's title, teaser or address changes.
    required: false
    default: "false"
  discord-webhook:
    description: A Discord webhook's address, from a secret. Each new post is sent there too.
    required: false
  indexnow-key:
    description: Your IndexNow key. Search engines are told of new and changed addresses.
    required: false
  indexnow-key-location:
    description: The key file's address, if it is not `KEY.txt` at the root of the host or of the blog.
    required: false
  indexnow-endpoint:
    description: The search engine to tell. It passes the addresses on to the others.
    required: false
    default: https://api.indexnow.org/indexnow
  answer-mentions:
    description: Answer readers who mention the account with `search`, `like` or `help`. Needs the scopes
      `read:notifications` and `write:notifications`.
    required: false
    default: "false"
outputs:
  posted:
    description: "The toots that this run sent, as JSON: `url`, `title`, `statusId` and `statusUrl` of each."
  posted-count:
    description: How many toots this run sent.
  queued-count:
    description: How many posts still wait for their toot.
  status-url:
    description: The address of the last toot that this run sent.
  gist-id:
    description: The gist's id.
  gist-url:
    description: The gist's address.
runs:
  using: node24
  main: dist/action.js
