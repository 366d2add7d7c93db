"""Starting the units' fits and checks, and following them."""

from collections.abc import Sequence

import streamlit as st

from app.analyses.units import local
from app.analyses.units.batches import batch_heading, mark_as_batch
from app.analyses.units.overview import Overview
from app.analyses.units.saved import SavedUnits
from app.ui.common import session
from app.ui.common.markdown import plain
from app.ui.common.polling import redrawn_every
from model.units.shared_settings import Unit

POLL_SECONDS = 1.5


def offer_work(saved: SavedUnits, overview: Overview) -> None:
    voice, store = session.voice(), session.store()
    unfitted = [each.unit for each in overview.results if not each.estimate and not each.unit.problems]
    unchecked = [each.unit for each in overview.results if each.estimate and each.verdict is None]
    fit, check = (
        voice("units.screen.fit", count=len(unfitted)),
        voice("units.screen.check", count=len(unchecked)),
    )
    if unfitted and not overview.estimates:
        st.info(plain(voice("units.screen.not_yet", button=fit)))
    with st.container(horizontal=True):
        if unfitted and st.button(fit, key="fit_units", type="primary", icon=":material/play_arrow:"):
            local.queue_fits(store, unfitted)
            if batch_heading(store, saved.whole) != saved.heading:
                mark_as_batch(store, saved.whole, saved.heading)
            st.rerun()
        about = voice("units.screen.check_help")
        if unchecked and st.button(check, key="check_units", icon=":material/fact_check:", help=about):
            local.queue_checks(store, unchecked)
            st.rerun()


@redrawn_every(POLL_SECONDS)
def follow_work(units: Sequence[Unit]) -> None:
    """The whole page reruns when the last unit is done."""
    voice, store = session.voice(), session.store()
    with st.container(border=True):
        if not (waiting := len(local.active(local.awaited(store, units)))):
            st.rerun()
        st.progress(
            1 - waiting / len(units), voice("units.screen.progress", waiting=waiting, count=len(units))
        )
        st.caption(voice("job.keeps_going"))
        if st.button(voice("job.cancel"), key="cancel_units"):
            local.cancel(store, units)
            st.rerun()
