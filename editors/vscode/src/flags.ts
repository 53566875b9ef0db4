/** The settings under `wfa.input`. */
export type Input = Partial<Record<"from" | "kind" | "isymbols" | "osymbols" | "measure" | "labels", string>>;

/** The command's flags for reading a file as the server does. Relative paths start at the first workspace folder. */
export function inputFlags({ kind, from, ...others }: Input, isWfa: boolean): string[] {
  const isChosen = (value?: string): value is string => !!value?.trim() && value !== "auto";
  // The flag would hold even for a .wfa file, which the setting does not.
  const named = Object.entries({ from: isWfa ? undefined : from, ...others });
  const flags = named.flatMap(([name, value]) => (isChosen(value) ? [`--${name}=${value.trim()}`] : []));
  return isChosen(kind) ? [`--${kind}`, ...flags] : flags;
}
