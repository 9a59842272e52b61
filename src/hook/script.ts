/** Tells our hook from any other. Installed hooks hold it, so it never changes. */
export const MARK = "# Installed by `duckext hook install`.";

/** A hook that was there first is kept under this name, and runs first. */
export const KEPT_HOOK = "pre-commit.before-duckext";

export const VALIDATE_ARGUMENTS = "validate --staged --quiet --since HEAD";

/** A cloned project can put anything in its `node_modules`, so the user's own program goes first. */
const FALLBACKS = "for program in duckext node_modules/.bin/duckext; do";

/** An installed hook, with the line that an earlier duckext wrote otherwise. The user's own edits stay. */
export const refreshed = (hook: string): string =>
  hook.replace("for program in node_modules/.bin/duckext duckext; do", FALLBACKS);

/**
 * The paths are in the repository's git config, not in here. So the script can be committed, and in a hooks
 * folder that many repositories share it acts only in those that asked for it.
 */
export const HOOK_SCRIPT = `#!/bin/sh
${MARK} \`duckext hook uninstall\` removes it.

kept="$(dirname "$0")/${KEPT_HOOK}"
if [ -x "$kept" ]; then
  "$kept" "$@" || exit
fi

launcher=$(git config --local duckext.launcher) || exit 0
node=$(git config --local duckext.node)
[ -x "$node" ] || node=$(command -v node)
set -- ${VALIDATE_ARGUMENTS} -- "$(git config --local duckext.project || echo .)"

if [ -n "$node" ] && [ -f "$launcher" ]; then
  exec "$node" "$launcher" "$@"
fi
${FALLBACKS}
  if command -v "$program" >/dev/null; then
    exec "$program" "$@"
  fi
done

printf '%s\\n' >&2 \\
  "duckext: the commit was not checked, as duckext or Node is gone (it was at $launcher)." \\
  "Install duckext and run 'duckext hook install' again, or commit with --no-verify." \\
  "To turn the check off: git config --local --remove-section duckext"
exit 1
`;
