import type { Descriptor } from "./descriptor.js";

/** What the descriptor's `test_config` puts in the environment of the registry's tests. A broken one gives nothing. */
export function testConfigVariables(descriptor: Descriptor | undefined): Record<string, string> {
  const text = descriptor?.text("extension", "test_config");
  try {
    const given = text ? (JSON.parse(text) as { test_env_variables?: object }).test_env_variables : undefined;
    return Object.fromEntries(Object.entries(given ?? {}).map(([name, value]) => [name, String(value)]));
  } catch {
    return {};
  }
}
