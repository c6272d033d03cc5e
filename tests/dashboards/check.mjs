// Type-checks each dashboard against Grafana's own schema, which catches misspelt keys and values.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";

const folder = new URL("../../dashboards/json/", import.meta.url);
const panelSchema = type => `./node_modules/@grafana/schema/dist/types/raw/composable/${type}/panelcfg/x/types.gen`;

// JSON has strings and numbers where the schema has enums, and Grafana fills in what is left out.
const prelude = `
import type { AnnotationQuery, Dashboard, GraphFieldConfig, Panel } from "@grafana/schema";
type Json<T> = T extends string ? \`\${T}\` : T extends (infer Item)[] ? Json<Item>[] : T extends object ? { [Key in keyof T]?: Json<T[Key]> } : T;
`;

function sourceOf(dashboard) {
  const typed = (type, value, index) => `export const ${type.replace(/\W/g, "")}${index}: Json<${type}> = ${JSON.stringify(value)};`;

  // An annotation's target belongs to the data source, and the schema does not know its keys.
  const annotations = (dashboard.annotations?.list ?? []).map(({ target, ...rest }) => rest);
  return [
    prelude,
    ...[...new Set(dashboard.panels.map(panel => panel.type))].map(type => `import type { Options as ${type} } from "${panelSchema(type)}";`),
    typed("Dashboard", { ...dashboard, annotations: { list: annotations }, panels: [] }, 0),
    ...dashboard.panels.flatMap((panel, index) => [typed("Panel", panel, index), typed(panel.type, panel.options, index), typed("GraphFieldConfig", panel.fieldConfig.defaults.custom ?? {}, index)]),
  ].join("\n");
}

function errorsIn(name, dashboard) {
  const file = `${name}.generated.ts`;
  writeFileSync(file, sourceOf(dashboard));
  try {
    execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", file, "--noEmit", "--strict", "--skipLibCheck", "--target", "es2022", "--module", "preserve"], { encoding: "utf8" });
    return "";
  } catch (failure) {
    return failure.stdout || String(failure);
  } finally {
    rmSync(file);
  }
}

const dashboards = readdirSync(folder).map(name => [name, JSON.parse(readFileSync(new URL(name, folder), "utf8"))]);
const errors = dashboards.map(([name, dashboard]) => errorsIn(name, dashboard)).join("");

// The check must be able to fail.
const misspelt = JSON.parse(JSON.stringify(dashboards[0][1]).replace('"stepAfter"', '"stepAftr"').replace('"graphTooltip"', '"graphToolTip"'));
const caught = errorsIn("misspelt", misspelt);
const isBlind = !caught.includes("stepAftr") || !caught.includes("graphToolTip");

console.log(errors || (isBlind ? `The check misses misspellings.\n${caught}` : `${dashboards.length} dashboards fit Grafana's schema.`));
process.exit(errors || isBlind ? 1 : 0);
