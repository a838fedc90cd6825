name: Review

on: pull_request

permissions:
  contents: read
  pull-requests: write

concurrency:
  group: review-${{ github.ref }}
  cancel-in-progress: true

jobs:
  gnit:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      # The pull request's own Action, on the C in it: the headers and the fixtures.
      - uses: ./
        with:
          profile: plain
          # Many fixtures are wrong on purpose.
          fail-on: never
