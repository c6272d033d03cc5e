// Type-checks each dashboard against Grafana's own schema, which catches misspelt keys and values.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";

const DASHBOARD_FOLDER = new URL("../../dashboards/json/", import.meta.url);
const PANEL_SCHEMAS = "./node_modules/@grafana/schema/dist/types/raw/composable";
const COMPILER = "node_modules/typescript/bin/tsc";
const COMPILER_OPTIONS = ["--noEmit", "--strict", "--skipLibCheck", "--target", "es2022", "--module", "preserve"];

// Json<T> loosens a schema type: JSON has plain strings where the schema has enums, and Grafana fills in missing keys.
const PRELUDE = `
import type { AnnotationQuery, Dashboard, GraphFieldConfig, Panel } from "@grafana/schema";
type Json<T> =
  T extends string ? \`\${T}\`
  : T extends (infer Item)[] ? Json<Item>[]
  : T extends object ? { [Key in keyof T]?: Json<T[Key]> }
  : T;
`;

function importOptionsOf(panelType) {
  return `import type { Options as ${panelType} } from "${PANEL_SCHEMAS}/${panelType}/panelcfg/x/types.gen";`;
}

function declare(type, value, index = 0) {
  const name = type.replace(/\W/g, "") + index;
  return `export const ${name}: Json<${type}> = ${JSON.stringify(value)};`;
}

function declarePanel(panel, index) {
  return [
    declare("Panel", panel, index),
    declare(panel.type, panel.options, index),
    declare("GraphFieldConfig", panel.fieldConfig.defaults.custom ?? {}, index),
  ];
}

/** TypeScript that compiles only if the dashboard fits the schema. */
function toTypeScript(dashboard) {
  // An annotation's target belongs to the data source, and the schema does not know its keys.
  const annotations = (dashboard.annotations?.list ?? []).map((annotation) => ({ ...annotation, target: undefined }));
  const panelTypes = [...new Set(dashboard.panels.map((panel) => panel.type))];
  return [
    PRELUDE,
    ...panelTypes.map(importOptionsOf),
    declare("Dashboard", { ...dashboard, annotations: { list: annotations }, panels: [] }),
    ...dashboard.panels.flatMap(declarePanel),
  ].join("\n");
}

/** The compiler's complaints, or an empty string. */
function errorsIn(name, dashboard) {
  const file = `${name}.generated.ts`;
  writeFileSync(file, toTypeScript(dashboard));
  try {
    execFileSync(process.execPath, [COMPILER, file, ...COMPILER_OPTIONS], { encoding: "utf8" });
    return "";
  } catch (failure) {
    return failure.stdout || String(failure);
  } finally {
    rmSync(file);
  }
}

function readDashboard(name) {
  return JSON.parse(readFileSync(new URL(name, DASHBOARD_FOLDER), "utf8"));
}

function fail(message) {
  console.log(message);
  process.exit(1);
}

/** Proves that the check can fail, by misspelling one value and one key. */
function requireMisspellingsAreCaught(dashboard) {
  const json = JSON.stringify(dashboard);
  const misspelt = json.replace('"stepAfter"', '"stepAftr"').replace('"graphTooltip"', '"graphToolTip"');
  const errors = errorsIn("misspelt", JSON.parse(misspelt));
  if (!errors.includes("stepAftr") || !errors.includes("graphToolTip")) {
    fail(`The check misses misspellings.\n${errors}`);
  }
}

const names = readdirSync(DASHBOARD_FOLDER);
const errors = names.map((name) => errorsIn(name, readDashboard(name))).join("");
if (errors) {
  fail(errors);
}
requireMisspellingsAreCaught(readDashboard(names[0]));
console.log(`${names.length} dashboards fit Grafana's schema.`);
