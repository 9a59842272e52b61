name: duckext validate
description: Annotates a pull request with what would stop or spoil the build of a DuckDB community extension
branding:
  icon: check-circle
  color: yellow

inputs:
  paths:
    description: Project folders, descriptors or a registry checkout, one on each line
    default: .
  changed-since:
    description: A commit to compare with. Only the extensions that differ from it are checked, and `paths` is not used
  since:
    description: A commit to compare with. Only the findings that it did not have are reported
  preset:
    description: recommended, or registry for errors only where a build or a load fails
    default: recommended
  duckdb:
    description: The DuckDB release to judge for. The default is the registry's newest
  strict:
    description: Fail on warnings too
    default: "false"

runs:
  using: composite
  steps:
    - name: Build duckext
      shell: bash
      working-directory: ${{ github.action_path }}
      run: npm ci --no-audit --no-fund

    # The inputs arrive as variables, so that no text in them is ever run.
    - name: Validate
      shell: bash
      env:
        PATHS: ${{ inputs.paths }}
        CHANGED_SINCE: ${{ inputs.changed-since }}
        SINCE: ${{ inputs.since }}
        PRESET: ${{ inputs.preset }}
        DUCKDB: ${{ inputs.duckdb }}
        STRICT: ${{ inputs.strict }}
      run: |
        arguments=(validate --format github "--preset=$PRESET")
        if [ -n "$DUCKDB" ]; then arguments+=("--duckdb=$DUCKDB"); fi
        if [ -n "$SINCE" ]; then arguments+=("--since=$SINCE"); fi
        if [ "$STRICT" = true ]; then arguments+=(--strict); fi
        if [ -n "$CHANGED_SINCE" ]; then
          git diff --name-only -z --end-of-options "$CHANGED_SINCE" HEAD -- > "$RUNNER_TEMP/duckext-changed"
          arguments+=(--changed --)
          while IFS= read -r -d '' path; do arguments+=("$path"); done < "$RUNNER_TEMP/duckext-changed"
        else
          arguments+=(--)
          while IFS= read -r path; do if [ -n "$path" ]; then arguments+=("$path"); fi; done <<< "$PATHS"
        fi
        node "$GITHUB_ACTION_PATH/bin/duckext.js" "${arguments[@]}"
