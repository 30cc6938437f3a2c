import type { LabelledMatrix, TiledMatrix } from "@sojourn/bdd";
import type { Arena } from "../runtime/index.js";
import type { Side } from "./operator.js";
import { TileLayout } from "./tile-layout.js";

/** A matrix in shared blocks, which is laid out for the kernels side by side, on first use. */
export class Tiles {
  private readonly layouts = new Map<Side, TileLayout>();

  constructor(
    private readonly arena: Arena,
    readonly matrix: TiledMatrix,
    /** The diagram that the tiles were read from, if any. */
    readonly diagram?: LabelledMatrix,
  ) {}

  layout(side: Side): TileLayout {
    const layout = this.layouts.get(side) ?? new TileLayout(this.arena, this.matrix, side);
    this.layouts.set(side, layout);
    return layout;
  }
}
