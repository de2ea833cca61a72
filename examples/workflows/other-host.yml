# For Netlify, Cloudflare Pages and other hosts that build on their own and tell GitHub nothing.
name: Announce on Mastodon

on:
  push:
    branches: [main]
    # Where your posts are. A push that brings no new post is polled for the whole wait-timeout.
    paths: ["content/posts/**"]
  # The safety net: it sends what a slow build or a failed run has left.
  schedule:
    - cron: "17 6 * * *"
  workflow_dispatch:

permissions: {}

jobs:
  announce:
    runs-on: ubuntu-latest
    concurrency: tootback
    steps:
      - uses: OWNER/tootback@v1
        with:
          feed: https://blog.example/feed.xml
          mastodon-url: https://mastodon.example
          mastodon-token: ${{ secrets.MASTODON_TOKEN }}
          gist-token: ${{ secrets.GIST_TOKEN }}
          wait-for-post: true
