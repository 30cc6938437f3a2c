import { useSignal } from "@preact/signals";
import type { Table } from "@sojourn/report";

/** More lines are added only when they are asked for. */
const LINES_AT_ONCE = 200;

function firstOf<Item>(items: Iterable<Item>, count: number): Item[] {
  const first: Item[] = [];
  for (const item of items) if (first.push(item) === count) break;
  return first;
}

export function TableView({ table: { caption, headings, lines } }: { table: Table }) {
  const count = useSignal(LINES_AT_ONCE);
  const first = firstOf(lines, count.value + 1);
  const shown = first.slice(0, count.value);
  const classOf = (column: number) => (headings?.[column] === "error" ? "hint" : undefined);
  const more = () => {
    count.value += LINES_AT_ONCE;
  };
  return (
    <div class="scrolling">
      <table>
        {caption && <caption>{caption}</caption>}
        {headings && (
          <thead>
            <tr>
              {headings.map((heading, column) => (
                <th key={column} scope="col" class={classOf(column)}>
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
        )}
        <tbody>
          {shown.map(({ cells, failure }, line) => (
            <tr key={line}>
              {cells.map((cell, column) => (
                <td key={column} class={classOf(column)}>
                  {cell}
                </td>
              ))}
              {failure && (
                <td class="failure" title={failure} colSpan={Math.max(1, (headings?.length ?? 0) - cells.length)}>
                  {failure}
                </td>
              )}
            </tr>
          ))}
        </tbody>
      </table>
      {first.length > shown.length && (
        <button type="button" class="more" onClick={more}>
          Show more lines
        </button>
      )}
    </div>
  );
}
