# Runs pages.yml on a schedule, to catch up on what no deploy has brought.
# GitHub disables a scheduled workflow after 60 quiet days. In a file of its own, only the schedule stops.
# To start it again: gh workflow enable pages-schedule.yml
name: Pages on a schedule

on:
  schedule:
    - cron: 23 */6 * * *

permissions:
  contents: read
  pages: write
  id-token: write

jobs:
  call:
    uses: ./.github/workflows/pages.yml
    secrets: inherit
