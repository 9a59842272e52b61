# Publishes both packages when a tag such as v0.1.0 is pushed. It holds no secret: on npm, each package must name
# this workflow as its trusted publisher, which is possible once a first version was published by hand.
name: Release

on:
  push:
    # Whole versions only, as `v0` moves with each release for the users of the action.
    tags: ["v[0-9]+.[0-9]+.[0-9]+"]

permissions:
  contents: read
  id-token: write

jobs:
  publish:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          # The tests of `upgrade` generate projects with an earlier commit.
          fetch-depth: 0
      # Its npm is new enough for trusted publishing.
      - uses: actions/setup-node@v5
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
      # duckext goes first, as the projects that the other package makes ask for it.
      - name: Publish
        run: |
          for name in duckext create-duckdb-ext; do
            npm publish "./packed/$name-${GITHUB_REF_NAME#v}.tgz" --provenance --access public
          done
