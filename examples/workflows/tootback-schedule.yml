# Runs tootback.yml on a schedule, to catch up on what no deploy has brought.
# GitHub disables a scheduled workflow after 60 quiet days. In a file of its own, only the schedule stops.
# To start it again: gh workflow enable tootback-schedule.yml
name: Announce new posts on a schedule

on:
  schedule:
    - cron: 17 6 * * *

permissions:
  actions: read
  contents: read

jobs:
  call:
    uses: ./.github/workflows/tootback.yml
    secrets: inherit
