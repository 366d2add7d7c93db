from playwright.sync_api import expect

from app.jobs.checks import save_checks
from tests.dashboard import settle
from tests.made_up_checks import made_up_checks


def test_charts_and_trace_plots_are_drawn_when_asked_for(page, server, stored_example, example_fit):
    fit = example_fit("hyogo-boar")
    save_checks(server.store, fit.id, made_up_checks(fit))
    page.goto(server.address("checks", stored_example("hyogo-boar")))
    card = page.locator(".st-key-check_convergence")
    card.get_by_text("図と表").click()
    expect(card.locator(".js-plotly-plot")).to_have_count(1)
    settle(page)  # the switch moves until the table above it is drawn
    card.get_by_text("トレースプロットを見る").click()
    expect(card.locator(".js-plotly-plot")).to_have_count(2)
