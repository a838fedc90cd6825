name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # Node 20 is the floor, and Debian 12 carries the oracles that the conformance tests expect.
    container: node:20-bookworm
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - name: Formatter, ESLint, tsc, tests and conformance tests
        run: bash .ci/run
