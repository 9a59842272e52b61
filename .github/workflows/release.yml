# Stages both packages on npm when a tag such as v0.1.0 is pushed, for a maintainer to approve. It holds no secret, as
# each package names this workflow as its trusted publisher. docs/architecture.md has the steps.
name: Release

on:
  push:
    # Whole versions only, as `v0` moves with each release for the users of the action.
    tags: ["v[0-9]+.[0-9]+.[0-9]+"]

permissions:
  contents: read

concurrency:
  group: release

jobs:
  publish:
    name: Stage the packages
    runs-on: ubuntu-latest
    permissions:
      contents: read
      id-token: write # npm takes this in place of a token.
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          # The tests of `upgrade` generate projects with an earlier commit.
          fetch-depth: 0
          persist-credentials: false
      # `npm stage` needs npm 11.15, which the newest Node 24 has.
      - uses: actions/setup-node@820762786026740c76f36085b0efc47a31fe5020 # v7.0.0
        with:
          node-version: 24
          check-latest: true
          package-manager-cache: false
      - name: Check that the tag is the package's version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - run: npm ci
      - run: npm run setup-tools
      - run: npm run lint && npm run typecheck && npm run test:quick
        env:
          # The tests that need a registry checkout or a cross-compiler are skipped here.
          CI: ""
      # Provenance needs the package to name the repository that it was built from.
      - run: npm pkg set repository.type=git "repository.url=git+$GITHUB_SERVER_URL/$GITHUB_REPOSITORY.git"
      - name: Let the generated workflows run this version with npx
        run: npm pkg set published=true --json
      - run: npm run pack
      # A new trusted publisher may only stage, unless it was also given --allow-publish.
      - name: Stage
        run: |
          for name in duckext create-duckdb-ext; do
            npm stage publish "./packed/$name-${GITHUB_REF_NAME#v}.tgz" --provenance --access public
          done
