import { builtPlatforms } from "../../../ecosystem/platforms.js";
import { hasTrait, type Traits } from "../../../ecosystem/traits.js";
import { buildOn, type PlatformBuild } from "../../../project/build/platform-build.js";
import type { Fault, With } from "../../check.js";
import type { Subject } from "../../subject.js";
import { intendedPlatforms } from "../list-value.js";

/** With no descriptor, it is every platform that is built unasked. */
export function platformsWith({ descriptor, settings }: Subject, traits: Traits): string[] {
  const built = descriptor ? intendedPlatforms(descriptor, settings.duckdb) : builtPlatforms(settings.duckdb, []);
  return built.filter((platform) => hasTrait(platform, traits));
}

/** Ends the message with the platforms, and the help with their exclusion. */
export function naming<Id extends string>(fault: Fault<Id>, platforms: readonly string[]): Fault<Id> {
  const list = platforms.join(", ").replace(/, (?!.*,)/, " and ");
  return {
    ...fault,
    platforms,
    message: `${fault.message} on ${list}.`,
    help: `${fault.help} Or add \`${platforms.join(";")}\` to \`excluded_platforms\`.`,
  };
}

const MAX_FAULTS = 100;

/** Looks at the build of each platform that has one of the traits. What is said twice of a file is said once. */
function findOn<Id extends string>(
  subject: With<"project">,
  traits: Traits,
  find: (build: PlatformBuild) => Iterable<Fault<Id>>,
): { fault: Fault<Id>; platforms: string[] }[] {
  const found = new Map<string, { fault: Fault<Id>; platforms: string[] }>();
  for (const platform of platformsWith(subject, traits)) {
    for (const fault of find(buildOn(subject.project, platform))) {
      const key = `${fault.at.file.path} ${fault.message}`;
      const known = found.get(key);
      if (!known && found.size >= MAX_FAULTS) break;
      if (!known) found.set(key, { fault, platforms: [platform] });
      else if (!known.platforms.includes(platform)) known.platforms.push(platform);
    }
  }
  return [...found.values()];
}

/** As `findOn`, for faults whose message lacks only the platforms. */
export const onPlatforms = <Id extends string>(...given: Parameters<typeof findOn<Id>>): Fault<Id>[] =>
  findOn(...given).map(({ fault, platforms }) => naming(fault, platforms));

/** As `onPlatforms`, for a fault that has nothing to do with platforms unless a condition ties it to some. */
export function onAnyPlatform<Id extends string>(...given: Parameters<typeof findOn<Id>>): Fault<Id>[] {
  const [subject, traits] = given;
  return findOn(...given).map(({ fault, platforms }) =>
    platforms.length < platformsWith(subject, traits).length
      ? naming(fault, platforms)
      : { ...fault, message: `${fault.message}.` },
  );
}
