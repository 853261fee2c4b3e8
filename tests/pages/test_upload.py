"""The loader and the reading panel, apart from any page."""

import pytest
from streamlit.testing.v1 import AppTest


def script():
    import streamlit as st

    from pages.common.loading import upload

    upload.corpus_loader()
    upload.reading_panel()
    st.session_state["seen"] = corpus = upload.current_corpus()
    st.session_state["names"] = [own.name for own in upload.loaded_corpora()]
    st.session_state["arguments"] = upload.reading_arguments(corpus)


@pytest.fixture
def app():
    app = AppTest.from_function(script, default_timeout=60).run()
    yield app
    assert not app.exception


def control(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def paste(app, text):
    app.text_area(key="upload.text").set_value(text)
    control(app.button, "Count it").click().run()


def counts(app):
    return dict(app.session_state["seen"].counts)


def test_proportions_wait_for_their_sample_size(app):
    paste(app, "owl owl mole")
    paste(app, "ash,0.75\nelm,0.25")
    assert "sample size" in app.error[0].value
    assert counts(app) == {"owl": 2, "mole": 1}
    control(app.number_input, "Sample size (tokens)").set_value(8).run()
    assert not app.error
    assert counts(app) == {"ash": 6, "elm": 2}
    assert app.session_state["arguments"] == ["pasted.txt", "--sample-size", "8"]
    assert app.session_state["names"] == ["pasted.txt", "pasted.txt (2)"]


def test_a_reading_can_be_corrected_and_a_bad_correction_loses_nothing(app):
    paste(app, "word,pos,spoken,written\nwalk,V,5,1\nfern,N,2,3")
    control(app.selectbox, "Column of counts").set_value(4).run()
    assert counts(app) == {"walk": 1, "fern": 3}
    control(app.selectbox, "Format").set_value("conllu").run()
    assert "not CoNLL" in app.error[0].value
    assert counts(app) == {"walk": 1, "fern": 3}
    control(app.button, "Undo all changes").click().run()
    assert (counts(app), list(app.error)) == ({"walk": 5, "fern": 2}, [])


def test_corpora_are_chosen_and_removed(app):
    for text in ("owl", "mole", "vole"):
        paste(app, text)
    app.selectbox(key="upload.current").set_value("pasted.txt").run()
    assert counts(app) == {"owl": 1}
    control(app.button, "Remove").click().run()
    assert counts(app) == {"vole": 1}


def test_files_uploaded_together_are_one_corpus(app):
    files = [("a.txt", b"owl mole", "text/plain"), ("b.txt", b"owl", "text/plain")]
    app.file_uploader[0].set_value(files).run()
    assert counts(app) == {"owl": 2, "mole": 1}
    assert app.session_state["arguments"] == ["a.txt", "b.txt"]
