/** The repository that pull requests go to, and the branch that they are merged into. */
export const REGISTRY_REPOSITORY = "duckdb/community-extensions";
export const REGISTRY_BRANCH = "main";
