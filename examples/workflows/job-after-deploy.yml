# One workflow that builds, deploys and announces. The `announce` job is all that tootback adds.
name: Publish

on:
  push:
    branches: [main]
  # The safety net: it sends what a failed or missed run has left.
  schedule:
    - cron: "17 6 * * *"
  workflow_dispatch:

permissions: {}

jobs:
  deploy:
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      contents: read
      pages: write
      id-token: write
    environment: github-pages
    steps:
      - uses: actions/checkout@v5
      - uses: actions/configure-pages@v5
      - uses: actions/jekyll-build-pages@v1
      - uses: actions/upload-pages-artifact@v4
      - uses: actions/deploy-pages@v4

  announce:
    needs: deploy
    runs-on: ubuntu-latest
    concurrency: tootback
    steps:
      - uses: OWNER/tootback@v1
        with:
          feed: https://blog.example/feed.xml
          mastodon-url: https://mastodon.example
          mastodon-token: ${{ secrets.MASTODON_TOKEN }}
          gist-token: ${{ secrets.GIST_TOKEN }}
