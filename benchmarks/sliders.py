"""Key press to repaint in real JupyterLab, for every explorer: python benchmarks/sliders.py [NAME...]"""

import sys
import time
from pathlib import Path

import numpy as np
from common import header, judged, row
from lab_driver import chromium, lab_page, serve_lab
from playwright.sync_api import TimeoutError as PlaywrightTimeout

import lostyears as ly
from lostyears.explorers._controls import Slider

STEPS = 20
# Explorer -> the slider that costs it most. `your_data` has none.
SLIDERS = {
    "saved_lives": "level",
    "stationarity": "years",
    "years_left": "age",
    "life_table": "old",
    "lexis": "sd",
    "length_bias": "sd",
    "premature_loss": "expectancy",
    "compare": "before",
    "covid": "year",
    "chance": "size",
    "deleting": "share",
    "world": "year",
    "lives": "age",
}
PYRAMIDS = {"saved_lives", "stationarity", "years_left"}

SETUP = """
import altair as alt, ipywidgets as widgets, lostyears as ly
from IPython.display import display
ly.use_offline_charts()
alt.JupyterChart.enable_offline()
def begin(name, slider):
    explorer = getattr(ly.explore, name)()
    control = explorer._controls[slider]
    def chart(value):
        explorer.set(**{slider: round(value, 9)})
        return explorer.chart
    return explorer, chart, widgets.FloatSlider(control.value, min=control.low, max=control.high, step=control.step)
"""
METHODS = {
    "live": "explorer",
    "interact": "widgets.interact(lambda value: display(chart(value)), value=slider);",
    "JupyterChart": "shown = alt.JupyterChart(chart(slider.value), embed_options={'renderer': 'canvas'})\n"
    "slider.observe(lambda change: setattr(shown, 'chart', chart(change.new)), 'value')\n"
    "widgets.VBox([slider, shown])",
    "floor": "label = widgets.Label().add_class('floor')\n"
    "slider.observe(lambda change: setattr(label, 'value', str(change.new)), 'value')\n"
    "widgets.VBox([slider, label])",
}


def show(lab, name: str, method: str):
    """Puts one method in the last cell, and gives its slider."""
    code = f"explorer, chart, slider = begin({name!r}, {SLIDERS[name]!r})\n{METHODS.get(method)}"
    if method == "country":
        code = f"ly.explore.{name}(country='Kenya')"
    lab.page.evaluate(
        "code => window.jupyterapp.shell.currentWidget.content.widgets[1].model.sharedModel.setSource(code)",
        code,
    )
    lab.run_cell(1)
    cell = lab.cells().nth(1)
    cell.locator("canvas, .floor").first.wait_for(state="attached")
    handle = cell.locator(f"input[name={SLIDERS[name]}]" if method in ("live", "country") else ".noUi-handle")
    handle.evaluate("node => { node.dataset.lmSuppressShortcuts = true; node.focus() }")
    lab.page.wait_for_timeout(500)
    return handle


def keys_for(name: str, **given: str) -> list[str]:
    """Away from the start and back, so that values are not repeated sooner than they must be."""
    control: Slider = getattr(ly.explore, name)(**given)._controls[SLIDERS[name]]
    up, down = (int(abs(end - control.value) / control.step + 1e-9) for end in (control.high, control.low))
    out, back = ("ArrowRight", "ArrowLeft") if up >= down else ("ArrowLeft", "ArrowRight")
    run = min(max(up, down), STEPS)
    return (([out] * run + [back] * run) * STEPS)[: STEPS + 2]


def unforeseen(name: str, **given: str) -> list[str]:
    """Keys whose every step waits for Python: a tenth of the slider at a time, where one notch is sent ahead."""
    keys = keys_for(name, **given)
    if not getattr(ly.explore, name)()._costly:
        return keys
    out, back = ("PageUp", "PageDown") if keys[0] == "ArrowRight" else ("PageDown", "PageUp")
    return (([out] * 5 + [back] * 5) * STEPS)[: STEPS + 2]


def repaint_after(lab, key: str) -> float:
    lab.page.evaluate("watch.paints = []")
    lab.page.keyboard.press(key)
    try:
        settled = "watch.paints.length && performance.now() - watch.paints.at(-1) > 120"
        lab.page.wait_for_function(settled, polling=60, timeout=6000)
        return lab.page.evaluate("watch.paints.at(-1) - watch.moved")
    except PlaywrightTimeout:  # counted at its full length, so that it shows in the p95
        print("No repaint; focus on", lab.page.evaluate("document.activeElement.className"), file=sys.stderr)
        return 6000


def timed(lab, keys: list[str]) -> tuple[float, float, int]:
    """Median and p95 in ms, after two steps to warm up; and blank frames."""
    lab.page.evaluate("watch.blank = 0")
    times = [repaint_after(lab, key) for key in keys]
    return *np.percentile(times[2:], [50, 95]), lab.page.evaluate("watch.blank")


def pythons_part(name: str, keys: list[str]) -> float:
    """Median ms from the browser's message to the answer, packed for sending."""
    explorer = getattr(ly.explore, name)()
    explorer._costly = False  # so that each step is worked out when it is asked for
    widget, control = explorer._widget(), explorer._controls[SLIDERS[name]]
    value, times = control.value, []
    for key in keys:
        value = float(
            np.clip(value + control.step * (1 if key == "ArrowRight" else -1), control.low, control.high)
        )
        start = time.perf_counter()
        widget.set_state({"settings": explorer.settings | {control.name: value}})
        times.append(time.perf_counter() - start)
    return 1000 * float(np.median(times))


def country_change(lab, name: str) -> tuple[float, float]:
    """Median ms to repaint after a change of country, and after an unforeseen step in the same explorer."""
    show(lab, name, "country")
    box, times = lab.cells().nth(1).locator("[name=country]"), []
    step = timed(lab, unforeseen(name, country="Kenya"))[0]
    for country in list(ly.load_tables("world", 2016, "male"))[::8]:
        box.fill(country)
        times.append(repaint_after(lab, "Enter"))
    return float(np.median(times[2:])), step


def watched(lab) -> None:
    lab.open_code([SETUP, ""])
    lab.run_all()
    lab.page.evaluate((Path(__file__).parent / "watch.js").read_text(encoding="utf-8"))


if __name__ == "__main__":
    with serve_lab() as server, chromium() as browser, lab_page(browser, server, height=1500) as lab:
        watched(lab)
        header(
            "Explorer",
            "Live",
            "`interact`",
            "`JupyterChart`",
            "Floor",
            "Faster than `interact`",
            "Times the floor",
            "A jump, times the floor",
            "Python's share",
            "Blank frames, live / `interact`",
        )
        for name in sys.argv[1:] or SLIDERS:
            keys, results = keys_for(name), {}
            for method in ["floor", "live", "interact", "JupyterChart"]:  # together, as speed drifts
                show(lab, name, method)
                results[method] = timed(lab, keys)
                if method == "live":
                    live = waited = results[method][0]
                    if (jumps := unforeseen(name)) != keys:
                        show(lab, name, method)
                        waited = timed(lab, jumps)[0]
                    share = pythons_part(name, keys) / waited
            speedup, floor = results["interact"][0] / live, results["floor"][0]
            row(
                f"`{name}`",
                *(f"{median:.0f} / {p95:.0f}" for median, p95, _ in map(results.get, METHODS)),
                judged(f"{speedup:.1f}", speedup >= (4 if name in PYRAMIDS else 3)),
                judged(f"{live / floor:.1f}", live <= (1.5 if name in PYRAMIDS else 2) * floor),
                f"{waited / floor:.1f}" * (jumps != keys),
                judged(f"{share:.0%}", share < 0.2),
                judged(f"{results['live'][2]} / {results['interact'][2]}", not results["live"][2]),
            )
        print()
        header("Explorer", "Change of country", "Slider's step", "Ratio")
        for name in [each for each in sys.argv[1:] or SLIDERS if each not in ("covid", "compare")]:
            change, step = country_change(lab, name)
            row(
                f"`{name}`",
                f"{change:.0f}",
                f"{step:.0f}",
                judged(f"{change / step:.1f}", change <= 2 * step),
            )
