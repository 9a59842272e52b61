# The tests that compile no extension, on each system that authors use. `.ci/run` is the whole of CI, on Linux.
name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  quick:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          # The tests of `upgrade` generate projects with an earlier commit.
          fetch-depth: 0
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - run: npm ci
      - run: npm run setup-tools
      - run: npm run test:quick
        env:
          # The tests that need a registry checkout or a cross-compiler are skipped here.
          CI: ""
