/** Stands in a Make or CMake value for a part that only running the build would tell. No decoded text holds it. */
export const UNKNOWN = "\0";

export const isKnown = (value: string): boolean => !value.includes(UNKNOWN);

export const ifKnown = (value: string | undefined): string | undefined =>
  value !== undefined && isKnown(value) ? value : undefined;

/** A value that grows past this is taken as unknown, so that variables cannot double one another without end. */
export const MAX_VALUE_LENGTH = 20_000;

/** Includes are followed this deep. */
export const MAX_INCLUDE_DEPTH = 8;

/** Once a build file's variables have expanded to this many characters in all, every further one is unknown. */
export const MAX_EXPANDED_LENGTH = 500_000;
