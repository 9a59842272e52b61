import { defineConfig } from "vitest/config";

const MINUTE = 60_000;

export default defineConfig({
  test: {
    globalSetup: "test/support/build-first.ts",
    maxWorkers: 2,
    projects: [
      {
        test: {
          name: "quick",
          include: ["test/**/*.test.ts"],
          exclude: ["test/e2e/**", "test/slow/**"],
          testTimeout: 2 * MINUTE,
          hookTimeout: 2 * MINUTE,
        },
      },
      ...["e2e", "slow"].map((name) => ({
        test: { name, include: [`test/${name}/**/*.test.ts`], testTimeout: 15 * MINUTE, hookTimeout: 15 * MINUTE },
      })),
    ],
  },
});
