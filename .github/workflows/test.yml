# What an author does, and the tests that compile no extension, on each system that authors use.
# `.ci/run` is the whole of CI, on Linux.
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
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          # The tests of `upgrade` generate projects with an earlier commit.
          fetch-depth: 0
      - uses: actions/setup-node@820762786026740c76f36085b0efc47a31fe5020 # v7.0.0
        with:
          node-version: 20
      - uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
        with:
          python-version: "3.13"
      - run: npm ci
      - run: npm run setup-tools
      - run: npm run test:quick
        env:
          # The tests that need a registry checkout or a cross-compiler are skipped here.
          CI: ""

  first-test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        template: [rust, c, cpp]
        include:
          - git: --no-git
            minutes: 30
          # C++ for DuckDB 2.0 on Windows builds all of DuckDB, from the project's submodules.
          - os: windows-latest
            template: cpp
            git: --submodules
            minutes: 180
    runs-on: ${{ matrix.os }}
    timeout-minutes: ${{ matrix.minutes }}
    defaults:
      run:
        shell: bash
    env:
      TEMPLATE: ${{ matrix.template }}
      GIT_FLAG: ${{ matrix.git }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: actions/setup-node@820762786026740c76f36085b0efc47a31fe5020 # v7.0.0
        with:
          node-version: 20
      - uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
        with:
          python-version: "3.13"
      - run: npm ci
      - if: matrix.git == '--submodules'
        run: choco install make --no-progress
      - name: duckext new
        run: >-
          node bin/duckext.js new "$RUNNER_TEMP/pond" --name pond --template "$TEMPLATE"
          --maintainer example --github example/pond "$GIT_FLAG" --yes
      - name: duckext doctor
        run: node bin/duckext.js doctor "$RUNNER_TEMP/pond"
      - name: duckext test
        working-directory: ${{ runner.temp }}/pond
        run: node "$GITHUB_WORKSPACE/bin/duckext.js" test --duckdb latest
