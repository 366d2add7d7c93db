"""Parts of a page that redraw themselves while work goes on in the background."""

import time
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec

import streamlit as st

from app.ui.common.widgets import show_notices
from model.values import Refusal

SENDING_SECONDS = 1.0

Arguments = ParamSpec("Arguments")


def redrawn_every(seconds: float) -> Callable[[Callable[Arguments, None]], Callable[Arguments, None]]:
    """A fragment that shows its own refusals, since it reruns without the entry script."""

    def decorate(draw: Callable[Arguments, None]) -> Callable[Arguments, None]:
        @st.fragment(run_every=seconds)
        @wraps(draw)
        def redraw(*args: Arguments.args, **kwargs: Arguments.kwargs) -> None:
            try:
                draw(*args, **kwargs)
            except Refusal as refusal:
                show_notices(refusal.problems)
                # After a wait for a locked database the next redraw is overdue,
                # and as it starts Streamlit drops whatever this one has not yet sent.
                time.sleep(SENDING_SECONDS)

        return redraw

    return decorate
