/** The repository that pull requests go to, and the branch that they are merged into. */
export const REGISTRY_REPOSITORY = "duckdb/community-extensions";
export const REGISTRY_BRANCH = "main";

/** The functions' texts for the website, from the descriptor's folder. */
export const FUNCTION_CSV = "docs/function_descriptions.csv";
export const FUNCTION_CSV_COLUMNS = ["function", "description", "comment", "example"];
