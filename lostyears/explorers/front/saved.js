// The panel with no kernel: it looks its frames up among those packed into the page.

const bytesOf = (base64) => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));

async function unpack(packed) {
  const stream = new Blob([bytesOf(packed)]).stream().pipeThrough(new DecompressionStream("gzip"));
  return JSON.parse(await new Response(stream).text(), (_, value) => (value?.base64 ? bytesOf(value.base64) : value));
}

async function play(place, library) {
  const { spec, start, sliders, theme } = await unpack(place.dataset.packed);
  const resting = Object.fromEntries(sliders.map((slider) => [slider.name, slider.value]));
  if (place.clientWidth < STACK_BELOW) theme.legend = { ...theme.legend, orient: "bottom", columns: 3 };
  place.replaceChildren();
  const view = panel(place, {
    controls: sliders,
    library,
    theme,
    // Frames exist for one slider at a time, so moving one puts the others back.
    changed(settings) {
      const moved = sliders.find(({ name, value }) => name in settings && settings[name] !== value);
      const frame = moved?.frames[Math.round((settings[moved.name] - moved.low) / moved.step)] ?? start;
      view.set({ ...resting, ...settings });
      view.show(spec, frame);
    },
  });
  if (sliders.length > 1) place.append(element("p", { className: "ly-aside" }, "Here one slider moves at a time."));
  place.querySelector(".ly-chart").tabIndex = 0; // a chart too wide for the page must scroll by keyboard
  view.set(resting);
  await view.show(spec, start);
}

async function playAll() {
  const places = document.querySelectorAll(".ly-saved");
  if (!places.length) return;
  const library = await import(URL.createObjectURL(new Blob([VEGA], { type: "text/javascript" })));
  for (const place of places) await play(place, library);
}

if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", playAll);
else playAll();
