// A pyramid has thousands of cells. As Vega's rectangles each would go through its data flow on every step,
// so a live chart gives Vega one shape for each colour band, which paints that band's cells itself.

const cellPainter = {
  context: (context) => (item) => {
    const [{ row, inner, outer }, { cells }] = [item.datum.columns, item.datum];
    // Vega traces a shape once more to find its bounds. The whole plot will do, since the mark is clipped to it.
    if (!context.canvas) return context.rect(0, 0, item.mark.group.width, item.mark.group.height);
    const [middle, bottom] = [item.across(0), item.up(0)];
    const [wide, high] = [item.across(1) - middle, item.up(1) - bottom];
    for (const k of cells) context.rect(middle + wide * inner[k], bottom + high * row[k], wide * (outer[k] - inner[k]), high);
  },
};

// The live datasets that a Vega-Lite spec draws as cells, with their tooltips.
function cellTables(part, found = {}) {
  if (part?.mark?.style === "cells" && part.data?.name) found[part.data.name] = part.encoding.tooltip;
  for (const child of part.layer ?? part.hconcat ?? part.vconcat ?? []) cellTables(child, found);
  return found;
}

function bandsOf(columns, tips) {
  const bands = new Map();
  columns.band.forEach((band, k) => (bands.get(band) ?? bands.set(band, []).get(band)).push(k));
  // Vega still does sums on these three fields, and would turn whole columns into text to do them.
  return [...bands].map(([band, cells]) => ({ row: 0, inner: 0, outer: 0, band, columns, cells, tips, painter: cellPainter }));
}

// In the compiled Vega spec, turn those rectangles into shapes.
function paintingCells(group, datasets, names) {
  const rootOf = (name) => (datasets.find((each) => each.name === name)?.source ?? name);
  for (const mark of group.marks ?? []) {
    paintingCells(mark, datasets, names);
    let data = mark.from?.data;
    while (data !== rootOf(data)) data = rootOf(data);
    if (!mark.style?.includes?.("cells") || !names.includes(data)) continue;
    const { x, y, fill, opacity } = mark.encode.update;
    const scales = { across: { signal: `copy('${x.scale}')` }, up: { signal: `copy('${y.scale}')` } };
    const update = { ...scales, fill, shape: { field: "painter" }, ...(opacity && { opacity }) };
    Object.assign(mark, { type: "shape", from: { data }, encode: { update } });
  }
}

function cellTooltip(event, item, format) {
  const [{ row, inner, outer }, { cells, band, tips }] = [item.datum.columns, item.datum];
  const [x, y] = event.vega.xy(item);
  const [along, at] = [item.across.invert(x), Math.floor(item.up.invert(y))];
  const k = cells.find((each) => row[each] === at && outer[each] * along >= 0);
  if (k === undefined) return null;
  const fields = { row: at, band, amount: Math.abs(outer[k] - inner[k]) };
  return Object.fromEntries(tips.map((tip) => [tip.title, format(tip.format ?? "")(fields[tip.field])]));
}
