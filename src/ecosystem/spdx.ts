import deprecatedExceptions from "spdx-exceptions/deprecated.json" with { type: "json" };
import exceptions from "spdx-exceptions/index.json" with { type: "json" };
import deprecated from "spdx-license-ids/deprecated.json" with { type: "json" };
import current from "spdx-license-ids/index.json" with { type: "json" };

export const LICENSE_IDS: readonly string[] = current;
export const DEPRECATED_LICENSE_IDS: readonly string[] = deprecated;
export const EXCEPTION_IDS: readonly string[] = [...exceptions, ...deprecatedExceptions];
