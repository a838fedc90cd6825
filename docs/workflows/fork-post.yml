# Posts what fork-review.yml saved. Its token can write, so it checks out nothing.
name: gnit comment

on:
  workflow_run:
    workflows: [gnit]
    types: [completed]

permissions:
  actions: read
  pull-requests: write

concurrency: gnit-${{ github.event.workflow_run.head_repository.id }}-${{ github.event.workflow_run.head_branch }}

jobs:
  post:
    if: github.event.workflow_run.conclusion == 'success' || github.event.workflow_run.conclusion == 'failure'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: gnit-review
          path: ${{ runner.temp }}/saved
          run-id: ${{ github.event.workflow_run.id }}
          github-token: ${{ github.token }}
      - uses: OWNER/gnit@main
        with:
          reviews: ${{ runner.temp }}/saved
          fail-on: never
