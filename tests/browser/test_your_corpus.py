import csv
import re
from collections import Counter

import pytest
from playwright.sync_api import expect
from scipy.stats import entropy

from scripts.serving import LAPTOP, settle


def test_an_uploaded_novel_shows_independently_computed_numbers(visit, shared_data):
    path = shared_data / "texts" / "pride-and-prejudice.txt"
    text = path.read_text(encoding="utf-8-sig")
    body = re.split(r"(?m)^(?:\*\*\* ?START OF|End of the Project Gutenberg).*$", text)[1]
    counts = Counter(re.findall(r"[^\W_]+(?:['-][^\W_]+)*", body.lower().replace("’", "'")))
    n, singletons = counts.total(), sum(count == 1 for count in counts.values())

    page = visit("your_corpus")
    chart = page.locator(".js-plotly-plot").bounding_box()
    assert chart["y"] + chart["height"] <= LAPTOP["height"]
    page.locator("input[type=file]").set_input_files(path)
    expect(page.get_by_test_id("stMain")).to_contain_text(
        f"{n:,} tokens · {len(counts):,} types · {singletons:,} singletons · "
        f"sample coverage {1 - singletons / n:.1%}"
    )
    settle(page)
    with page.expect_download() as download:
        page.get_by_role("button", name="CSV", exact=True).click()
    with download.value.path().open(encoding="utf-8-sig") as file:
        saved = {row["Estimator"]: float(row["Entropy (nats)"]) for row in csv.DictReader(file)}
    plugin = entropy(list(counts.values()))
    assert saved["MLE"] == pytest.approx(plugin)
    assert saved["MM"] == pytest.approx(plugin + (len(counts) - 1) / (2 * n))
    drawn = page.locator(".js-plotly-plot").evaluate("c => c.data.find(t => t.name == 'MLE').x[0]")
    assert drawn == pytest.approx(plugin)
    expect(page.get_by_test_id("stMetricValue").first).to_have_text(f"{saved['Lex']:.3f} nats")


def test_file_names_stay_text_when_corpora_are_compared(visit):
    page = visit("your_corpus?view=compare")
    texts = {"<s>$a$.txt": b"a b a c a b " * 20, "**x**.txt": b"a b c d a e " * 50}
    files = [{"name": name, "mimeType": "text/plain", "buffer": texts[name]} for name in texts]
    page.locator("input[type=file]").set_input_files(files)
    page.get_by_role("button", name="Compare the 2 files").click()
    expect(page.get_by_test_id("stMain")).to_contain_text("<s>$a$.txt minus **x**.txt")
    expect(page.locator(".js-plotly-plot").first).to_contain_text("<s>$a$.txt")
    expect(page.locator(".js-plotly-plot").nth(2)).to_contain_text("A: <s>$a$.txt")
    page.get_by_text("Reproduce this").click()
    expect(page.get_by_text("entropy-core compare '<s>$a$.txt' '**x**.txt'")).to_be_visible()
