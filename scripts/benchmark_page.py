"""From releasing a slider to the redrawn chart, in Chromium, against a bare Streamlit page.

python -m scripts.benchmark_page
"""

import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page

from scripts.serving import DASHBOARD, LAPTOP, ROOT, chromium, serve, settle

MOVES = 30

# One chart with as many lines, bands and points as each of Compare's two, and nothing to compute.
BARE_PAGE = """
import numpy as np, plotly.graph_objects as go, streamlit as st
st.subheader("Bare")
exponent = st.sidebar.slider("Exponent", 0.0, 3.0, 1.0, step=0.05)
x = np.geomspace(10, 10_000, 10)
figure = go.Figure()
for y in np.random.default_rng().random((7, 10)) + exponent:
    outline = [*(y + 0.1), *(y - 0.1)[::-1]]
    figure.add_scatter(x=[*x, *x[::-1]], y=outline, fill="toself", mode="none")
    figure.add_scatter(x=x, y=y, mode="lines+markers")
st.plotly_chart(figure.update_xaxes(type="log"), key="chart", height=430)
"""

# Resolves with the milliseconds from the next release to the frame after every chart has changed.
WATCH = """() => {
    const paths = () => [...document.querySelectorAll('.js-plotly-plot')].map(
        chart => chart.querySelector('.js-line')?.getAttribute('d'));
    const before = paths();
    window.redrawn = new Promise(resolve => addEventListener('pointerup', () => {
        const start = performance.now();
        const check = () => {
            const now = paths();
            const done = before.every((path, i) => now[i] && now[i] !== path);
            requestAnimationFrame(done ? () => resolve(performance.now() - start) : check);
        };
        check();
    }, {once: true, capture: true}));
}"""


def drag(page: Page, move: int) -> float:
    """Each move lands on a new exponent, so nothing is cached."""
    slider = page.get_by_test_id("stSlider").filter(has_text="Exponent")
    box, thumb = slider.bounding_box(), slider.get_by_test_id("stSliderThumbValue").bounding_box()
    assert box and thumb
    y = thumb["y"] + thumb["height"] + 6
    step = 10 + (move * 7) % 31
    step += 21 * (step == 20)  # 20 is the default, which the first load has cached
    page.mouse.move(thumb["x"] + thumb["width"] / 2, y)
    page.mouse.down()
    page.mouse.move(box["x"] + 6 + (box["width"] - 12) * step / 60, y)
    page.evaluate(WATCH)
    page.mouse.up()
    milliseconds: float = page.evaluate("window.redrawn")
    settle(page)
    return milliseconds


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        (script := Path(folder, "bare.py")).write_text(BARE_PAGE, encoding="utf-8")
        bare_command = [sys.executable, "-m", "streamlit", "run", str(script)]
        # Started in the project's folder, the bare page gets the same server settings.
        with serve(DASHBOARD) as ours, serve(bare_command, cwd=ROOT) as bare, chromium() as browser:
            pages = [browser.new_page(viewport=LAPTOP) for _ in range(2)]
            for page, server in zip(pages, (ours, bare), strict=True):
                page.goto(server.url)
                page.wait_for_selector(".js-line", state="attached")
                settle(page)
            times = [[drag(page, move) for page in pages] for move in range(MOVES)]
    compare, baseline = map(statistics.median, zip(*times, strict=True))
    print(f"Median of {MOVES} moves: Compare {compare:.0f} ms, bare page {baseline:.0f} ms")
    print(f"Ratio: {compare / baseline:.2f}")


if __name__ == "__main__":
    main()
