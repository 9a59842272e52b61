name: Extension CI

on:
  push:
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  {{workflow_jobs}}
  # The registry runs this same workflow. Keep the name, toolchains and exclusions as in description.yml.
  distribution:
    name: Build and test on each platform
    # A branch and not a hash, so that this build follows the registry's.
    uses: duckdb/extension-ci-tools/.github/workflows/_extension_distribution.yml@{{ci_tools_branch}} # zizmor: ignore[unpinned-uses]
    with:
      extension_name: {{name_yaml}}
      duckdb_version: {{duckdb_version}}
      ci_tools_version: {{ci_tools_branch}}
      # Without this, a pull request builds only three platforms.
      reduced_ci_mode: disabled
      {{workflow_lists}}
