// A Vega-Lite chart that is embedded once, fits its box, and then only has its named datasets swapped.

function rowsOf(columns) {
  const names = Object.keys(columns);
  const values = names.map((name) => {
    const column = columns[name];
    if (Array.isArray(column)) return column;
    // Copied, because a message's buffer need not start on a multiple of four bytes.
    return new Float32Array(column.buffer.slice(column.byteOffset, column.byteOffset + column.byteLength));
  });
  return Array.from(values[0] ?? [], (_, index) => {
    const row = {};
    for (let k = 0; k < names.length; k++) row[names[k]] = values[k][index];
    return row;
  });
}

function sameColumns(one, other) {
  const plain = (column) => (Array.isArray(column) ? column : new Uint8Array(column.buffer, column.byteOffset, column.byteLength));
  const same = (a, b) => a.length === b.length && a.every((value, index) => value === b[index]);
  return other !== undefined && Object.keys(one).every((name) => same(plain(one[name]), plain(other[name] ?? [])));
}

// Vega-Lite words every mark's tooltip, and a description that no canvas shows, on every update.
// With thousands of marks that is most of the work, so word only the one under the pointer.
function wordingOnHover(group) {
  for (const mark of group.marks ?? []) {
    const update = mark.encode?.update;
    if (update?.tooltip) mark.encode.hover = { ...mark.encode.hover, tooltip: update.tooltip };
    if (update) for (const channel of ["tooltip", "description", "ariaRoleDescription"]) delete update[channel];
    wordingOnHover(mark);
  }
  return group;
}

const STACK_BELOW = 500; // px: narrower than this, panels go under one another
const panelsOf = (spec) => spec.hconcat ?? spec.vconcat ?? [];

function plotWidth(spec) {
  const widths = panelsOf(spec).map(plotWidth);
  if (spec.hconcat) return widths.reduce((sum, width) => sum + width, 0);
  return spec.vconcat ? Math.max(...widths) : Number(spec.width) || 0;
}

function stackPanels(spec) {
  panelsOf(spec).forEach(stackPanels);
  if (spec.hconcat) {
    spec.vconcat = spec.hconcat;
    delete spec.hconcat;
  }
}

const PHONE_LINE = /\S.{0,33}(?=\s|$)|\S+/g;

// On a phone, titles wrap where they would be cut short.
function foldForPhone(part) {
  if (!part || typeof part !== "object") return;
  for (const key of ["text", "subtitle"]) {
    if (typeof part.title?.[key] === "string") part.title[key] = part.title[key].match(PHONE_LINE) ?? "";
  }
  for (const [key, child] of Object.entries(part)) if (key !== "datasets") foldForPhone(child);
}

function narrowPanels(spec, widest, factor) {
  if (typeof spec.width === "number") spec.width = Math.floor(Math.min(spec.width * factor, widest));
  if (spec.title?.limit) spec.title.limit = widest;
  panelsOf(spec).forEach((panel) => narrowPanels(panel, widest, factor));
}

// A first drawing holds the browser for a while, and anywidget disconnects any widget that takes over two
// seconds to load. So first drawings take turns, each waiting until the page has nothing else to do.
function inTurn(work) {
  const idle = () => new Promise((go) => (globalThis.requestIdleCallback ?? setTimeout)(go, { timeout: 2000 }));
  const result = (globalThis.lostyearsTurn ?? Promise.resolve()).then(idle).then(work);
  globalThis.lostyearsTurn = result.catch(() => {});
  return result;
}

class Chart {
  constructor(box, library, theme) {
    Object.assign(this, { box, library, theme });
    this.resizes = new ResizeObserver(() => {
      clearTimeout(this.resizing);
      this.resizing = setTimeout(() => this.wanted && this.misfit() && this.show(...this.wanted), 100);
    });
    this.resizes.observe(box);
  }

  // Resolves when the picture is up to date. What is asked for meanwhile replaces what was waiting.
  show(spec, tables) {
    this.wanted = [spec, tables];
    this.drawing ??= this.catchUp().finally(() => (this.drawing = null));
    return this.drawing;
  }

  async catchUp() {
    let drawn;
    while (drawn !== this.wanted && !this.closed) {
      const [spec, tables] = (drawn = this.wanted);
      if (spec !== this.spec || this.misfit()) await this.embed(spec, tables);
      else await this.swap(tables);
    }
  }

  misfit() {
    const room = this.box.clientWidth;
    return room > 0 && !this.spec?.usermeta?.scrolls && Math.abs(Math.min(room, this.naturalWidth) - this.fittedTo) > 8;
  }

  async swap(tables) {
    const { view } = this.embedded;
    for (const [name, columns] of Object.entries(tables)) {
      if (!sameColumns(columns, this.tables[name])) view.data(name, rowsOf(columns));
    }
    this.tables = tables;
    await view.runAsync();
  }

  // Draws off the page and then trades places with the old picture, so that there is no blank frame.
  async embed(spec, tables) {
    let fresh = await this.drawOffPage(structuredClone(spec), tables);
    const room = (!spec.usermeta?.scrolls && this.box.clientWidth) || Infinity;
    if (spec.usermeta?.scrolls) this.box.tabIndex = 0;
    this.naturalWidth = fresh.width;
    this.fittedTo = Math.min(room, fresh.width);
    const fitted = structuredClone(spec);
    if (room < STACK_BELOW) {
      stackPanels(fitted);
      foldForPhone(fitted);
    }
    for (let tries = 0; tries < 3 && fresh.width > room && plotWidth(fitted); tries++) {
      const plots = plotWidth(fitted);
      const justStacked = tries === 0 && plots !== plotWidth(spec);
      const widest = Math.max(justStacked ? room - 80 : plots - (fresh.width - room), 160);
      narrowPanels(fitted, widest, room < STACK_BELOW ? 1 : widest / plots);
      fresh.finalize();
      fresh = await this.drawOffPage(structuredClone(fitted), tables);
    }
    this.box.replaceChildren(fresh.element);
    this.box.setAttribute("aria-label", spec.description ?? "A chart");
    this.embedded?.finalize();
    Object.assign(this, { spec, tables, embedded: fresh });
    if (this.closed) fresh.finalize();
  }

  async drawOffPage(spec, tables) {
    const element = document.createElement("div");
    spec.datasets ??= {};
    for (const [name, columns] of Object.entries(tables)) spec.datasets[name] = rowsOf(columns);
    const options = { actions: false, renderer: "canvas", config: this.theme, mode: "vega-lite" };
    Object.assign(options, { patch: wordingOnHover, hover: true });
    const { view, finalize } = await inTurn(() => this.library.vegaEmbed(element, spec, options));
    // Vega looks for a tooltip as the pointer arrives, which is just before it has been worded.
    view.addEventListener("pointerover", async (event, item) => {
      await new Promise((go) => setTimeout(go));
      await view.runAsync();
      if (item?.tooltip) view.tooltip()(view, event, item, item.tooltip);
    });
    const canvas = element.querySelector("canvas");
    const width = parseFloat(canvas?.style.width) || canvas?.width || 0;
    return { element, view, finalize, width };
  }

  close() {
    this.closed = true;
    this.resizes.disconnect();
    this.embedded?.finalize();
  }
}
