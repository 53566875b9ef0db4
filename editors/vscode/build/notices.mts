// The licences of everything that the .vsix bundles, read from the packages themselves.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { graphvizVersion } from "@viz-js/viz";

interface Part {
  name: string;
  version: string;
  license: string;
  authors?: string[];
  folder: string;
}

/** The npm packages that these bundled files belong to. */
export function npmPackages(files: string[]): Part[] {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  return [...folders].map((folder) => ({
    ...(JSON.parse(readFileSync(path.join(folder, "package.json"), "utf8")) as Part),
    folder,
  }));
}

/** The crates that are linked into the server for a target, by default this machine. */
export function crates(triple?: string): Part[] {
  const cargo = (...words: string[]) => execFileSync("cargo", words, { encoding: "utf8", maxBuffer: 1 << 28 });
  const target = triple ?? /^host: (.*)$/m.exec(cargo("-vV"))?.[1] ?? "";
  const listing = ["--edges=normal,no-proc-macro", "--prefix=none", "--format={p}"];
  const tree = cargo("tree", "--package=wfa", `--target=${target}`, ...listing);
  const linked = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  const { packages } = JSON.parse(cargo("metadata", "--format-version=1", `--filter-platform=${target}`)) as {
    packages: (Part & { source: string | null; manifest_path: string })[];
  };
  return packages
    .filter(({ name, version, source }) => source && linked.has(`${name} v${version}`))
    .map((crate) => ({ ...crate, folder: path.dirname(crate.manifest_path) }));
}

/** One section for each distinct licence text, headed by the parts that it covers. */
export function notices(parts: Part[], ownMit: string): string {
  const mitTerms = ownMit.slice(ownMit.indexOf("Permission is hereby granted"));
  const sections = new Map<string, string[]>([
    [
      "Viz.js holds Graphviz in object code form, under the Eclipse Public License: https://graphviz.org/license/\n" +
        "Its source code is available from https://gitlab.com/graphviz/graphviz\n" +
        "Its contributors give no warranty and accept no liability.",
      [`Graphviz ${graphvizVersion}`],
    ],
    [
      "Viz.js: Copyright (c) Michael Daines\n" +
        "Expat: Copyright (C) Thai Open Source Software Center Ltd, Clark Cooper and the Expat maintainers\n\n" +
        mitTerms,
      ["Viz.js, and Expat within it (MIT)"],
    ],
  ]);
  for (const { name, version, license, authors, folder } of parts) {
    const texts = readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|copyright|notice)/i.test(entry.name))
      .map((file) => readFileSync(path.join(folder, file.name), "utf8").trim());
    const unstated = `The package names its licence but has no licence file. ${authors?.join(", ") ?? ""}`.trim();
    for (const text of texts.length ? texts : [unstated]) {
      sections.set(text, [...(sections.get(text) ?? []), `${name} ${version} (${license})`]);
    }
  }
  const rule = "=".repeat(80);
  const body = [...sections].map(([text, names]) => `${rule}\n${names.join("\n")}\n${rule}\n\n${text}\n`);
  return ["This extension bundles the following software.\n", ...body].join("\n");
}
