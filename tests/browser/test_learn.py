import re

from playwright.sync_api import expect

from scripts.serving import LAPTOP, settle


def test_a_student_follows_a_link_moves_a_slider_and_reveals_the_answer(visit):
    page = visit("learn?lesson=miller-madow&n=100&k=50")
    main = page.get_by_test_id("stMain")
    expect(main).to_contain_text("the correction adds 0.245 nats")  # 49 / 200
    chart = page.locator(".js-plotly-plot").bounding_box()
    assert chart["y"] + chart["height"] <= LAPTOP["height"]

    page.get_by_role("slider").first.press("ArrowRight")
    expect(main).to_contain_text("the correction adds 0.122 nats")  # 49 / 400
    expect(page).to_have_url(re.compile("n=200"))

    answer = page.get_by_text("Less than half a nat")
    expect(answer).to_be_hidden()
    page.get_by_text("Show the answer").click()
    expect(answer).to_be_visible()

    page.get_by_text("4. Jackknife").click()
    expect(main).to_contain_text("At N = 200 the plug-in averages")
    settle(page)
    expect(page.get_by_text("It has become straight")).to_be_hidden()
    expect(page.locator(".katex-error")).to_have_count(0)
