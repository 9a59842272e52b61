# The workflows name each action by its commit hash. Dependabot opens a pull request when there is a newer release.
version: 2
updates:
  - package-ecosystem: github-actions
    directory: /
    schedule:
      interval: monthly
    cooldown:
      default-days: 7
    groups:
      actions:
        patterns: ["*"]
    ignore:
      # Its branch goes with the DuckDB release, and `duckext upgrade` moves the two together.
      - dependency-name: duckdb/extension-ci-tools*
