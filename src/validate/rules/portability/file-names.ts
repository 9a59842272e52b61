import { WINDOWS_BAD_NAME, WINDOWS_DEVICE } from "../../../ecosystem/unportable.js";
import { quote } from "../../../support/text.js";
import { defineCheck, described } from "../../check.js";
import { ignoredAmong } from "../uncommitted.js";
import { naming, platformsWith } from "./platforms.js";

const MAX_REPORTED = 20;

const isRefused = (name: string): boolean => WINDOWS_DEVICE.test(name) || WINDOWS_BAD_NAME.test(name);

export const fileNames = defineCheck({
  needs: ["descriptor"],
  rules: {
    "portability/file-name": {
      impact: "blocker",
      summary:
        "Windows has no file named after a device, such as `aux.c` or `nul`, or with a character such as `:`. That holds for the extension's own file too.",
      example: described("a committed `src/aux.c`", "the same as `src/helpers.c`"),
    },
  },
  *run(subject) {
    const rule = "portability/file-name";
    const { descriptor, project } = subject;
    const name = descriptor.text("extension", "name") ?? "";
    const refused = project?.walk().files.filter((path) => path.split("/").some(isRefused)) ?? [];
    const platforms = refused.length > 0 || WINDOWS_DEVICE.test(name) ? platformsWith(subject, "windows") : [];
    if (platforms.length === 0) return;
    if (WINDOWS_DEVICE.test(name)) {
      const message = `${quote(name)} is the name of a device, so the extension's folder and file cannot be made`;
      yield naming(
        { rule, at: descriptor.placeOf("extension", "name"), message, help: "Choose another name." },
        platforms,
      );
    }
    if (!project) return;
    const ignored = ignoredAmong({ ...subject, project }, refused);
    for (const path of refused.filter((each) => !ignored.has(each)).slice(0, MAX_REPORTED)) {
      const part = path.split("/").find(isRefused) ?? path;
      const message = `${quote(part)} ${WINDOWS_DEVICE.test(part) ? "is the name of a device" : "is no valid file name"}, so git cannot check the repository out`;
      yield naming({ rule, at: project.files.named(path).at(), message, help: "Rename it." }, platforms);
    }
  },
});
