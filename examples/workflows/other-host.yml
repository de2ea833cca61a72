# For Netlify, Cloudflare Pages and other hosts that build on their own and tell GitHub nothing.
# Save it as .github/workflows/tootback.yml on the default branch.
name: Announce on Mastodon

on:
  push:
    branches:
      - main
    # Where your posts are. A push that brings no new post is polled for the whole wait-timeout.
    paths:
      - content/posts/**
  # The safety net: it sends what a failed or missed run has left.
  schedule:
    - cron: "17 6 * * *"
  workflow_dispatch:
    inputs:
      post-url:
        description: Announce this post, though it is old
      mark-seen:
        description: Record every post in the feed as old
        type: boolean
      dry-run:
        description: Only show what would be done
        type: boolean

permissions:
  contents: read # to read the posts' front matter

jobs:
  announce:
    runs-on: ubuntu-latest
    concurrency: tootback
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: OWNER/tootback@v1
        with:
          feed: https://blog.example/feed.xml
          mastodon-url: https://mastodon.example
          mastodon-token: ${{ secrets.MASTODON_TOKEN }}
          gist-token: ${{ secrets.GIST_TOKEN }}
          posts-dir: content/posts
          wait-for-post: true
          post-url: ${{ inputs.post-url }}
          mark-seen: ${{ inputs.mark-seen }}
          dry-run: ${{ inputs.dry-run }}
