"""A zip of folders, taken through the three views of Groups."""

import io
import re
import zipfile

import pytest
from playwright.sync_api import expect

from entropy_core import datasets, estimate_documents
from scripts.serving import LAPTOP, settle

FOLDERS = ("<b>*x*=1", "novel", "speeches")


def folders_of_texts():
    novel = re.findall(r"[a-z]+", datasets.SAMPLE_TEXT.read_text(encoding="utf-8").lower())
    passages = [novel[start : start + 1000] for start in range(10_000, 170_000, 10_000)]
    speeches = [re.findall(r"[a-z]+", " ".join(d.sequence)) for d in datasets.addresses().documents]
    texts = passages[::2], passages[1::2], [words[:1000] for words in speeches[:8]]
    return dict(zip(FOLDERS, texts, strict=True))


def zipped(folders):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for folder, texts in folders.items():
            for number, words in enumerate(texts):
                archive.writestr(f"{folder}/{number}.txt", " ".join(words))
    return {"name": "genres.zip", "mimeType": "application/zip", "buffer": data.getvalue()}


def test_a_zip_of_folders_opens_split_by_folder_in_every_view(visit):
    page, folders = visit("groups"), folders_of_texts()
    page.locator("input[type=file]").first.set_input_files(zipped(folders))
    page.wait_for_url("**by=folder**")
    settle(page)
    chart = page.locator(".js-plotly-plot").first
    names, values = chart.locator(".ytick").all_text_contents(), chart.evaluate("c => c.data[0].x")
    expected = {name: estimate_documents(texts).value for name, texts in folders.items()}
    assert dict(zip(names, values, strict=True)) == pytest.approx(expected)
    box = chart.bounding_box()
    assert box["y"] + box["height"] < LAPTOP["height"]

    page.get_by_role("radio", name="Do they differ?").click()
    expect(page.get_by_text("Only entropy was compared")).to_be_visible()
    settle(page)
    assert len(chart.evaluate("c => c.data.find(t => t.name === 'Document').x")) == 24

    page.get_by_role("radio", name="In which words?").click()
    expect(page.get_by_text(re.compile(r"\*x\*.?=1 and novel are nearest"))).to_be_visible()
    expect(page.get_by_text("speeches differ in their use of words")).to_be_visible()
