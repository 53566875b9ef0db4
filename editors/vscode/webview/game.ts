import type { Scene } from "../src/picture/scene";
import type { Game } from "../src/protocol";

/** The buttons with which the user plays against the winner. */
export function choices(game: Game | null, play: (moves: number[]) => void): (string | HTMLElement)[] {
  if (!game || game.choices.length + game.moves.length === 0) return [];
  const button = (textContent: string, className: string, moves: number[]) =>
    Object.assign(document.createElement("button"), { textContent, className, onclick: () => play(moves) });
  const side = game.winner === "controller" ? "environment" : "controller";
  return [
    game.choices.length ? `Play as the ${side}:` : "The game is over.",
    ...game.choices.map((choice, index) => button(choice, "choice", [...game.moves, index])),
    ...(game.moves.length ? [button("Undo", "undo", game.moves.slice(0, -1))] : []),
  ];
}

/** What the shapes and colours of a game mean. */
export function legend({ parts, game }: Scene): HTMLElement[] {
  const hasTurns = parts.some(({ states }) => states.some(({ turn }) => turn));
  const entries = {
    environment: hasTurns && "environment moves",
    controller: hasTurns && "controller moves",
    strategy: game?.strategy.length && `${game.winner}'s strategy`,
    exit: game?.exits.length && "once it has earned enough",
  };
  return Object.entries(entries).flatMap(([className, textContent]) =>
    textContent ? [Object.assign(document.createElement("span"), { className, textContent })] : [],
  );
}
