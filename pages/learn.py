"""Why does the plug-in fall short, and what does each correction do?"""

import streamlit as st

from pages.common import charts
from pages.common.navigation import FOLDER
from pages.common.page import page, reproduce
from pages.common.settings import one_two_five
from pages.common.tables import show_table
from pages.views.learn.lessons import LESSONS

with page(
    "learn", "Why does the plug-in fall short, and what does each correction do?"
) as settings:
    tabs = {key: f"{number}. {entry.tab}" for number, (key, entry) in enumerate(LESSONS.items(), 1)}
    key = settings.view(tabs, name="lesson")
    lesson = LESSONS[key]
    idea, experiment = st.columns([2, 3], gap="medium")
    with idea:
        st.markdown(f"#### {lesson.title}\n{lesson.prose}", anchors=False)
        st.latex(lesson.formula)
        st.caption(lesson.symbols)
    with experiment:
        with st.container(horizontal=True, gap="medium"):
            n = settings.steps("n", "Sample size N (tokens)", one_two_five(10, 100_000), 100)
            k = settings.steps("k", "Vocabulary K (types)", one_two_five(10, 2000), 500)
            options = lesson.control(settings) if lesson.control else {}
        if lesson.random:
            with st.sidebar:
                options["seed"] = settings.seed()
        result = lesson.run(n, k, **options)
        st.markdown(result.sentence)
        for number, chart in enumerate(result.charts, 1):
            charts.show(chart.traces, chart.layout, f"{key}-{number}", alt=chart.alt, height=340)
        st.caption(
            "The source is a made-up language of K words that obeys Zipf's law: the word of rank r "
            "has a probability proportional to 1 / r. So its true entropy is known."
        )
    with idea.container(border=True):
        st.markdown(f"**Question.** {lesson.question}")
        with st.expander("Show the answer", key=f"answer:{key}"):
            st.markdown(lesson.answer)
            if lesson.further:
                st.page_link(FOLDER / f"{lesson.further}.py", icon=":material/arrow_forward:")
    with st.expander("The numbers", icon=":material/table:"):
        show_table(result.table, f"lesson-{key}")
    reproduce(python=result.python)
