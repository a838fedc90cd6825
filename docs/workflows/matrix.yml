# Shares a large review out over runners, and merges one report.
name: gnit

on: pull_request

permissions:
  contents: read

concurrency:
  group: gnit-${{ github.ref }}
  cancel-in-progress: true

jobs:
  shard:
    runs-on: ubuntu-latest
    strategy:
      matrix:
        index: [1, 2, 3]
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: OWNER/gnit@main
        id: gnit
        with:
          shard: ${{ matrix.index }}/${{ strategy.job-total }}
      - uses: actions/upload-artifact@v4
        with:
          name: gnit-shard-${{ matrix.index }}
          path: ${{ steps.gnit.outputs.review-file }}
          overwrite: true

  report:
    needs: shard
    # It must also run after a failed shard: a skipped job would pass as a required check.
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    permissions:
      pull-requests: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: gnit-shard-*
          path: ${{ runner.temp }}/saved
      - uses: OWNER/gnit@main
        with:
          reviews: ${{ runner.temp }}/saved
