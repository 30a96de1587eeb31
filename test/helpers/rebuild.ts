import { execSync } from "node:child_process";

/** For watch mode. Workers and the command load `dist`, so each round of tests needs a new build. */
export default function rebuild(project) {
  project.onTestsRerun(() => {
    try {
      execSync("npm run --silent build", { stdio: "inherit" });
    } catch {
      console.error("The build failed, so the tests that load dist will too.");
    }
  });
}
