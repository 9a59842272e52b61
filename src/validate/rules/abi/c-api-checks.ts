import type { Check } from "../../check.js";
import { abiBindings } from "./bindings.js";
import { cFunctions } from "./c-functions.js";
import { capiVersion } from "./capi-version.js";
import { abiStamp } from "./stamp.js";
import { testVersion } from "./test-version.js";

/** What a Rust or C extension must get right for the release that it is built for. */
export const C_API_CHECKS: readonly Check[] = [abiStamp, abiBindings, cFunctions, capiVersion, testVersion];
