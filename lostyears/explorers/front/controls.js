// The browser's own sliders and menus, which work by keyboard, by touch and with no kernel.

function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children); // strings become text, never markup
  return node;
}

// Grouped from five digits, so that years are not.
const shownNumber = (value) => value.toLocaleString("en", { maximumFractionDigits: 2, useGrouping: "min2" });

function slider(control, moved) {
  const { low: min, high: max, step } = control;
  const input = element("input", { type: "range", name: control.name, min, max, step });
  const shown = element("span", { className: "ly-value", ariaHidden: "true" });
  const show = (value) => {
    shown.textContent = control.prefix + shownNumber(value * control.scale) + control.suffix;
    input.ariaValueText = shown.textContent;
  };
  input.addEventListener("input", () => {
    show(input.valueAsNumber);
    moved(input.valueAsNumber);
  });
  const set = (value) => {
    input.value = value;
    show(value);
  };
  return { set, node: element("label", {}, element("span", {}, control.label), shown, input) };
}

function menu(control, moved) {
  const options = control.options.map((option) => element("option", { value: option }, option));
  const input = element("select", { name: control.name }, ...options);
  input.addEventListener("change", () => moved(input.value));
  const set = (value) => (input.value = value);
  return { set, node: element("label", {}, element("span", {}, control.label), input) };
}

function filePicker(control, picked) {
  const input = element("input", { type: "file", name: control.name });
  // A script can put a name in this field only by giving it a file. This empty one is never sent.
  function nameChosen() {
    const standIn = new DataTransfer();
    if (control.chosen) standIn.items.add(new File([], control.chosen));
    input.files = standIn.files;
  }
  nameChosen();
  input.addEventListener("cancel", nameChosen);
  input.addEventListener("click", () => (input.value = "")); // so that a mended file can be chosen again
  input.addEventListener("change", () => input.files[0] && picked(control, input.files[0]));
  return element("label", {}, element("span", {}, control.label), input);
}

// `changed` gets the settings that the user altered, and `picked` a file.
function controlBar(described, changed, picked) {
  const controls = described.filter((control) => !control.limit);
  const pickers = described.filter((control) => control.limit).map((control) => filePicker(control, picked));
  const inputs = controls.map((control) =>
    (control.options ? menu : slider)(control, (value) => changed({ [control.name]: value })),
  );
  const set = (settings) => controls.forEach((control, index) => inputs[index].set(settings[control.name]));
  const reset = element("button", { type: "button", hidden: !controls.length }, "Reset");
  reset.addEventListener("click", () => {
    const start = Object.fromEntries(controls.map((control) => [control.name, control.value]));
    set(start);
    changed(start);
  });
  const node = element("div", { className: "ly-controls" }, ...pickers, ...inputs.map((input) => input.node), reset);
  // On the focused element itself, or JupyterLab takes the arrow keys to change cell.
  for (const each of node.querySelectorAll("input, select, button")) each.dataset.lmSuppressShortcuts = "true";
  return { node, set };
}
