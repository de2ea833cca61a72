# Runs publish.yml on a schedule, to catch up on what no deploy has brought.
# GitHub disables a scheduled workflow after 60 quiet days. In a file of its own, only the schedule stops.
# To start it again: gh workflow enable publish-schedule.yml
name: Publish on a schedule

on:
  schedule:
    - cron: 17 6 * * *

permissions:
  contents: read
  actions: read
  pages: write
  id-token: write

jobs:
  call:
    uses: ./.github/workflows/publish.yml
    secrets: inherit
