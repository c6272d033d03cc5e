import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/vendor/", "**/bin/", "**/obj/", "artifacts/", "runs/"] },
  js.configs.recommended,
  {
    // A report inlines these as plain scripts that share one scope. Each names what it takes from the others in a
    // "global" comment, and what it gives them in an "exported" comment.
    files: ["src/**/*.js"],
    languageOptions: { sourceType: "script", globals: globals.browser },
  },
  {
    files: ["**/*.mjs"],
    languageOptions: { globals: globals.node },
  },
];
