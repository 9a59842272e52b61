# Builds against DuckDB's main branch once a week, so that you hear of a break before the release that brings it.
# It never runs for a pull request, so its failure blocks none. It has a file of its own because GitHub turns a
# scheduled workflow off after 60 days without activity in the repository.
name: DuckDB main

on:
  schedule:
    - cron: "37 5 * * 1"
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}

jobs:
  # Keep the name, toolchains and exclusions as in extension-ci.yml.
  distribution:
    name: Build and test against DuckDB's main branch
    uses: duckdb/extension-ci-tools/.github/workflows/_extension_distribution.yml@main # zizmor: ignore[unpinned-uses]
    with:
      extension_name: {{name_yaml}}
      duckdb_version: main
      ci_tools_version: main
      {{workflow_lists}}
